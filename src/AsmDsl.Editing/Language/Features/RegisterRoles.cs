using AsmDsl.Analysis;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Says what a register is for, from the machine's manual and its calling convention.</summary>
internal static class RegisterRoles
{
    public static string? Describe(Machine machine, string spelling)
    {
        if (RegisterNames.FindWritten(machine, spelling) is not { } register)
        {
            return null;
        }

        var names = RegisterNames.SpellingsOf(machine).Where(known => known.Register == register).Select(known => known.Name);
        var width = register.Width == Bits.Unbounded ? "any integer" : $"{Numerals.Decimal(register.Width)} bits";
        var heading = $"{string.Join(", ", names.Distinct(StringComparer.OrdinalIgnoreCase))}: {width}";
        var role = RoleOf(machine, register, new Locations(machine).Link);
        return Markdown.Paragraphs([Markdown.Block(heading), Markdown.Escape(char.ToUpperInvariant(role[0]) + role[1..] + ".")]);
    }

    /// <param name="machine">The machine.</param>
    /// <param name="register">One of its registers.</param>
    /// <param name="link">The register in which its calls leave the return address.</param>
    public static string RoleOf(Machine machine, Register register, Register? link)
    {
        if (machine.Manual.Registers.TryGetValue(register.Name, out var told))
        {
            return told;
        }

        var convention = machine.Convention;
        return register switch
        {
            { Role: RegisterRole.Zero } => "always zero; what is written to it is lost",
            _ when register == convention.StackPointer => "the stack pointer",
            _ when register == link => "the return address, which a call writes",
            _ => string.Join("; ", UsesOf(machine, register)),
        };
    }

    private static IEnumerable<string> UsesOf(Machine machine, Register register)
    {
        yield return register.Role switch
        {
            RegisterRole.Float => "a floating-point register",
            RegisterRole.Flag => "a condition code",
            RegisterRole.Control => "a special-purpose register",
            _ => "a general register",
        };

        var convention = machine.Convention;
        var argument = convention.ArgumentRegisters.Where(other => other.Role == register.Role).ToList().IndexOf(register);
        if (argument >= 0)
        {
            yield return $"holds argument {Numerals.Decimal(argument + 1)} of a call";
        }

        if (convention.ResultRegisters.Contains(register))
        {
            yield return "holds a routine's result";
        }

        if (convention.CalleeSaved.Contains(register))
        {
            yield return "preserved across calls, so a routine that uses it must save it";
        }
        else if (convention.CallerSaved.Contains(register))
        {
            yield return "not preserved across calls";
        }
    }
}

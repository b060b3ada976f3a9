using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>A constant in an instruction. Half of a word, such as <c>x@l</c>, fits any 16-bit one, whether that is signed or not.</summary>
/// <remarks>As in GNU as, the name of a register stands for its number. <see cref="OperandKindRule"/> warns of that.</remarks>
internal class Immediate : ValueOperand
{
    private readonly PowerPcCpu cpu;

    public Immediate(string name, int width, long minimum, long maximum, PowerPcCpu cpu, string summary)
        : base(name, width, minimum, maximum, summary)
    {
        this.cpu = cpu;
        WrapsAt = minimum < 0 ? 32 : 0;
    }

    public override object Bind(Layout layout, Argument argument) =>
        RegisterNamedBy(argument.Payload, layout.Symbols) ?? base.Bind(layout, argument);

    /// <summary>The register that was written here, unless its name is a symbol for something else.</summary>
    public RegisterExpr? RegisterNamedBy(object payload, SymbolTable symbols)
    {
        if (payload is not NameExpr { Name: var word } || cpu.Integer.Find(word, 0, word.Length) is not { } register)
        {
            return payload as RegisterExpr;
        }

        var meaning = symbols.Find(word)?.Value;
        return meaning is null || (meaning as NumberExpr)?.Value == register.Value ? register : null;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        if (problem is null || (Width == 16 && Halves.Of(value.Source) is not null))
        {
            return null;
        }

        if (Width < 16 || value.Source is not (PlaceExpr or SymbolExpr { Symbol.Resolved.Value: PlaceExpr }))
        {
            return problem;
        }

        var address = $"the address 0x{Numerals.Hex((ulong)value.Number)}";
        return problem with { Message = $"{address} does not fit {value.Mnemonic}'s {Summary}; take it in halves, with @ha and @l" };
    }
}

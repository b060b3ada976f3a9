using AsmDsl.Debugging;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The command that shows and sets registers. The pc counts as one, and so does the npc, the address that runs after it.</summary>
internal static class RegisterCommands
{
    private const int LineWidth = 80;

    public static void Reg(DebugContext context, Arguments arguments)
    {
        var name = arguments.TakeIfAny();
        if (name is null)
        {
            ShowAll(context);
        }
        else if (ExpressionEvaluator.IsPc(name) || IsNextPc(name))
        {
            ShowOrSetPc(context, name, TakeValue(arguments));
        }
        else
        {
            var register = RegisterNames.Find(context.Machine, name) ?? throw UnknownRegister(context, name);
            ShowOrSet(context, register, TakeValue(arguments));
        }
    }

    /// <summary>The value of the register that a word names, or null if it names none.</summary>
    public static string? Describe(DebugContext context, string word)
    {
        if (ExpressionEvaluator.IsPc(word))
        {
            return DescribePc(context, word);
        }

        return context.Expressions.FindRegister(word) is { } register ? RegisterState.Read(context.Processor, register).ToString() : null;
    }

    private static bool IsNextPc(string name) => name.TrimStart('%').Equals("npc", StringComparison.OrdinalIgnoreCase);

    private static string? TakeValue(Arguments arguments)
    {
        arguments.TakeIf("=");
        var value = arguments.TakeIfAny();
        arguments.RequireEnd();
        return value;
    }

    private static void ShowOrSet(DebugContext context, Register register, string? value)
    {
        if (value is not null)
        {
            // Hex gives a floating-point register its bits.
            var isFloat = register.Role == RegisterRole.Float && !value.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
            context.Debugger.SetRegister(register, context.Expressions.Value(value, register.Width, isFloat));
        }

        context.Console.WriteLine(RegisterState.Read(context.Processor, register).ToString());
    }

    private static void ShowOrSetPc(DebugContext context, string name, string? place)
    {
        if (place is not null)
        {
            if (IsNextPc(name))
            {
                throw new UsageException($"{name} follows the pc; set that instead");
            }

            context.Debugger.SetPc(context.ResolvePlace(place)[0]);
        }

        context.Console.WriteLine(DescribePc(context, name));
    }

    private static UsageException UnknownRegister(DebugContext context, string name)
    {
        var hint = Spelling.Suggest(name, context.Debugger.Registers.Select(state => state.Register.Name));
        return new UsageException($"expected a register, not '{name}'{(hint.Length > 0 ? hint : "; 'reg' lists them")}");
    }

    private static string DescribePc(DebugContext context, string name)
    {
        var processor = context.Processor;
        var address = processor.Pc;
        if (IsNextPc(name))
        {
            address = processor.PendingTarget ?? context.Debugger.Code.Disassemble(processor, processor.Pc).Next;
        }

        var hex = MemoryFaults.Format(context.Machine.CodeSpace, address);
        var place = context.Formatter.Place(context.Machine.CodeSpace, address);
        return place == hex ? $"{name} = {hex}" : $"{name} = {hex} ({place})";
    }

    private static void ShowAll(DebugContext context)
    {
        foreach (var bank in context.Debugger.Registers.GroupBy(state => BankOf(state.Register)))
        {
            var nameWidth = bank.Max(state => state.Register.Name.Length);
            var cells = bank.Select(state => Cell(state, nameWidth)).ToList();
            var cellWidth = cells.Max(cell => cell.Length);
            var columns = cellWidth * 8 <= LineWidth ? 8 : Math.Clamp(LineWidth / cellWidth, 1, 4);
            foreach (var row in cells.Chunk(columns))
            {
                context.Console.WriteLine(string.Concat(row.Select(cell => cell.PadRight(cellWidth))).TrimEnd());
            }
        }

        context.Console.WriteLine(" " + DescribePc(context, "pc"));
    }

    private static RegisterRole BankOf(Register register) => register.Role == RegisterRole.Zero ? RegisterRole.General : register.Role;

    private static string Cell(RegisterState state, int nameWidth) =>
        $"{(state.HasChanged ? '*' : ' ')}{state.Register.Name.PadRight(nameWidth)} {state.Brief} ";
}

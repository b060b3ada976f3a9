using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The commands about registers, code, calls, symbols, input and output.</summary>
internal static class ViewCommands
{
    private const int CodeRows = 11, MostRows = 10_000, UsualFrames = 20, LineWidth = 80;

    public static void Registers(Debuggee program, Arguments arguments)
    {
        if (arguments.TakeIfAny() is not { } name)
        {
            ShowRegisters(program);
            return;
        }

        var register = Expressions.IsPc(name) || IsNextPc(name) ? null : RegisterNames.Find(program.Processor.Machine, name) ?? throw Unknown(program, name);
        arguments.TakeIf("=");
        if (arguments.TakeIfAny() is { } value)
        {
            arguments.End();
            program.Timeline.Edit(register is not null ? Setter(program, register, value)
                : IsNextPc(name) ? throw new UsageException($"{name} follows the pc; set that instead")
                : Jump(program.Places(value)[0]));
            program.RefreshRegisters();
        }

        program.Console.WriteLine(register is null ? DescribePc(program, name) : RegisterState.Read(program.Processor, register).ToString());
    }

    /// <summary>The value of the register that a word names, or null if it names none.</summary>
    public static string? DescribeRegister(Debuggee program, string word) => Expressions.IsPc(word) ? DescribePc(program, word)
        : program.Expressions.FindRegister(word) is { } register ? RegisterState.Read(program.Processor, register).ToString()
        : null;

    /// <summary>Sets a register or memory, whichever is named.</summary>
    public static void Set(Debuggee program, Arguments arguments)
    {
        var namesRegister = arguments.Peek is { } word && DescribeRegister(program, word) is not null;
        var (target, value) = (arguments.Take("a register or an address"), string.Join(' ', arguments.TakeRest().SkipWhile(part => part == "=")));
        var rest = new Arguments($"{target} {(value.Length > 0 ? value : arguments.Take("a value"))}", "set WHAT VALUE");
        (namesRegister ? Registers : (Action<Debuggee, Arguments>)MemoryCommands.Edit)(program, rest);
    }

    public static void List(Debuggee program, Arguments arguments) => ShowCode(program, arguments, program.Code.Around);

    public static void Disassemble(Debuggee program, Arguments arguments) => ShowCode(program, arguments, program.Code.Disassemble);

    public static void View(Debuggee program, Arguments arguments)
    {
        arguments.End();
        program.ShowStop();
    }

    public static void Stack(Debuggee program, Arguments arguments)
    {
        var (processor, most) = (program.Processor, (int)(arguments.LastCount(MostRows) ?? UsualFrames));
        foreach (var (i, address) in processor.Calls.Sites(processor.CallDepth).Prepend(processor.Pc).Take(most).Index())
        {
            program.Console.WriteLine($"#{i} {program.Formatter.Where(address)}");
        }

        if (processor.CallDepth >= most)
        {
            program.Console.WriteLine($"and {processor.CallDepth + 1 - most} earlier calls");
        }
    }

    public static void Symbols(Debuggee program, Arguments arguments)
    {
        var part = arguments.TakeIfAny() ?? string.Empty;
        arguments.End();
        var symbols = program.Processor.Image.Symbols.Where(symbol => symbol.Name.Contains(part, StringComparison.OrdinalIgnoreCase))
            .OrderBy(symbol => symbol.Name, StringComparer.Ordinal);
        var rows = symbols.Select(symbol =>
            $"{symbol.Name,12} : {(symbol.Space is { } space ? MemoryFaults.Format(space, (ulong)symbol.Value) : Numerals.Decimal(symbol.Value))}");
        program.Console.WriteLine(string.Join('\n', rows.DefaultIfEmpty("There are no such symbols.")));
    }

    public static void Input(Debuggee program, Arguments arguments)
    {
        if (arguments.Text.Length == 0)
        {
            program.Console.WriteLine($"unread input: {MemoryCommands.Quote(program.Console.Input.Unread)}");
            return;
        }

        program.Timeline.EditInput(input => input.AppendLine(arguments.Text is ['"', .. var quoted, '"'] ? quoted : arguments.Text));
    }

    public static void Retype(Debuggee program, Arguments arguments)
    {
        arguments.End();
        program.Timeline.EditInput(input => input.DropUnread());
    }

    public static void Output(Debuggee program, Arguments arguments)
    {
        arguments.End();
        var text = Host.Decode(program.Console.Written);
        program.Console.WriteLine(text.Length == 0 ? "The program has written nothing." : text.EndsWith('\n') ? text[..^1] : text);
    }

    private static bool IsNextPc(string name) => name.TrimStart('%').Equals("npc", StringComparison.OrdinalIgnoreCase);

    private static Action<Simulator> Jump(ulong address) => simulator => simulator.Pc = (long)address;

    private static Action<Simulator> Setter(Debuggee program, Register register, string value)
    {
        if (register.Role == RegisterRole.Zero)
        {
            throw new UsageException($"{register} is always zero");
        }

        var bits = program.Expressions.Bits(value, register.Width, register.Role == RegisterRole.Float && !value.StartsWith("0x", StringComparison.OrdinalIgnoreCase));
        return simulator => simulator.Processor[register] = bits(simulator.Processor);
    }

    private static UsageException Unknown(Debuggee program, string name)
    {
        var hint = Spelling.Suggest(name, program.Registers.Select(state => state.Register.Name));
        return new UsageException($"expected a register, not '{name}'{(hint.Length > 0 ? hint : "; 'reg' lists them")}");
    }

    private static string DescribePc(Debuggee program, string name)
    {
        var (processor, space) = (program.Processor, program.Processor.Machine.CodeSpace);
        var address = IsNextPc(name) ? processor.PendingTarget ?? program.Code.Decode(processor, processor.Pc).Next : processor.Pc;
        var (hex, place) = (MemoryFaults.Format(space, address), program.Formatter.Place(space, address));
        return $"{name} = {hex}{(place == hex ? string.Empty : $" ({place})")}";
    }

    private static void ShowRegisters(Debuggee program)
    {
        foreach (var group in program.Registers.GroupBy(state => state.Register.Role == RegisterRole.Zero ? RegisterRole.General : state.Register.Role))
        {
            var nameWidth = group.Max(state => state.Register.Name.Length);
            var cells = group.Select(state => $"{(state.HasChanged ? '*' : ' ')}{state.Register.Name.PadRight(nameWidth)} {state.Brief} ").ToList();
            var width = cells.Max(cell => cell.Length);
            foreach (var row in cells.Chunk(width * 8 <= LineWidth ? 8 : Math.Clamp(LineWidth / width, 1, 4)))
            {
                program.Console.WriteLine(string.Concat(row.Select(cell => cell.PadRight(width))).TrimEnd());
            }
        }

        program.Console.WriteLine(" " + DescribePc(program, "pc"));
    }

    private static void ShowCode(Debuggee program, Arguments arguments, Func<Processor, ulong, int, StopPoints, List<CodeRow>> rows)
    {
        var address = arguments.TakeIfAny() is not { } word ? program.Processor.Pc
            : word.Contains(':') ? program.Places(word)[0]
            : program.Expressions.Address(word, program.Processor.Machine.CodeSpace).Address;
        program.Console.WriteLine(string.Join('\n', rows(program.Processor, address, (int)(arguments.LastCount(MostRows) ?? CodeRows), program.Points)));
    }
}

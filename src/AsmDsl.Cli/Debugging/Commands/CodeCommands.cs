using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The commands that show code, calls and symbols.</summary>
internal static class CodeCommands
{
    private const int DefaultCodeRows = 11;
    private const int DefaultFrames = 20;
    private const int MaxRows = 10_000;

    public static void List(DebugContext context, Arguments arguments)
    {
        var (address, count) = TakeRange(context, arguments);
        context.Console.WriteLines(CodeView.Around(context.Debugger, address, count).Select(row => row.ToString()));
    }

    public static void Disassemble(DebugContext context, Arguments arguments)
    {
        var (address, count) = TakeRange(context, arguments);
        context.Console.WriteLines(CodeView.Disassembly(context.Debugger, address, count).Select(row => row.ToString()));
    }

    public static void View(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        StopPrinter.Print(context);
    }

    public static void Stack(DebugContext context, Arguments arguments)
    {
        var count = (int)(arguments.TakeLastCount(MaxRows) ?? DefaultFrames);
        foreach (var (index, address) in context.Debugger.CallStack.Take(count).Index())
        {
            context.Console.WriteLine($"#{index} {context.Formatter.Where(address)}");
        }

        var leftOut = context.Processor.CallDepth + 1 - count;
        if (leftOut > 0)
        {
            context.Console.WriteLine($"and {leftOut} earlier calls");
        }
    }

    public static void Symbols(DebugContext context, Arguments arguments)
    {
        var part = arguments.TakeIfAny() ?? string.Empty;
        arguments.RequireEnd();
        var symbols = context.Processor.Image.Symbols.Where(symbol => symbol.Name.Contains(part, StringComparison.OrdinalIgnoreCase));
        var rows = new List<string>();
        foreach (var symbol in symbols.OrderBy(symbol => symbol.Name, StringComparer.Ordinal))
        {
            var value = symbol.Space is { } space ? MemoryFaults.Format(space, (ulong)symbol.Value) : Numerals.Decimal(symbol.Value);
            rows.Add($"{symbol.Name,12} : {value}");
        }

        context.Console.WriteLines(rows.DefaultIfEmpty("There are no such symbols."));
    }

    /// <summary>Unlike the place of a breakpoint, the address need not hold an instruction.</summary>
    private static (ulong Address, int Count) TakeRange(DebugContext context, Arguments arguments)
    {
        var address = arguments.TakeIfAny() switch
        {
            null => context.Processor.Pc,
            var line when line.Contains(':') => context.ResolvePlace(line)[0],
            var expression => context.Expressions.Address(expression, context.Machine.CodeSpace).Address,
        };
        return (address, (int)(arguments.TakeLastCount(MaxRows) ?? DefaultCodeRows));
    }
}

using System.Diagnostics;
using AsmDsl.Debugging;
using AsmDsl.Text;
using Debugger = AsmDsl.Debugging.Debugger;

namespace AsmDsl.Cli.Debugging;

/// <summary>The commands that set, list and remove breakpoints and watchpoints.</summary>
internal static class BreakpointCommands
{
    public static void Break(DebugContext context, Arguments arguments)
    {
        var points = context.Debugger.StopPoints;
        if (arguments.TakeIfAny() is not { } place)
        {
            var lines = points.All.Select(point => Describe(context, point));
            context.Console.WriteLines(lines.DefaultIfEmpty("There are no breakpoints or watchpoints."));
            return;
        }

        arguments.RequireEnd();
        var breakpoint = points.Break(context.ResolvePlace(place));
        context.Console.WriteLine(Describe(context, breakpoint));
    }

    public static void Watch(DebugContext context, Arguments arguments)
    {
        var word = arguments.Take("a register or an address");
        StopPoint watchpoint;
        if (context.Expressions.FindRegister(word) is { } register)
        {
            arguments.RequireEnd();
            watchpoint = context.Debugger.StopPoints.Watch(register);
        }
        else
        {
            watchpoint = WatchMemory(context, word, arguments);
        }

        context.Console.WriteLine(Describe(context, watchpoint));
    }

    public static void Delete(DebugContext context, Arguments arguments)
    {
        var word = arguments.Take("a number or 'all'");
        arguments.RequireEnd();
        var points = context.Debugger.StopPoints;
        if (points.All.Count == 0)
        {
            throw new UsageException("there are no breakpoints or watchpoints");
        }

        var chosen = points.All.Where(point => word == "all" || word == Numerals.Decimal(point.Number)).ToList();
        if (chosen.Count == 0)
        {
            var numbers = string.Join(", ", points.All.Select(point => point.Number));
            throw new UsageException($"expected 'all' or one of {numbers}, not '{word}'");
        }

        foreach (var point in chosen)
        {
            points.Remove(point);
            context.Console.WriteLine($"{point.Name} is deleted.");
        }
    }

    private static StopPoint WatchMemory(DebugContext context, string word, Arguments arguments)
    {
        var machine = context.Machine;
        var (space, address) = context.Expressions.Address(word, machine.DataSpace);
        if (space != machine.DataSpace)
        {
            throw new UsageException($"expected an address of data, but '{word}' is in the code; use 'break' for that");
        }

        var includesReads = arguments.TakeIf("read");
        var cells = arguments.TakeLastCount(int.MaxValue) ?? Debugger.CellsFor(space, machine.Convention.WordWidth);
        return context.Debugger.StopPoints.Watch(address, (int)cells, includesReads);
    }

    private static string Describe(DebugContext context, StopPoint point) => point switch
    {
        Breakpoint breakpoint => DescribeBreakpoint(context, breakpoint),
        MemoryWatchpoint watchpoint => DescribeWatchpoint(context, watchpoint),
        RegisterWatchpoint watchpoint => $"{point.Name} on changes to {watchpoint.Register}",
        _ => throw new UnreachableException(),
    };

    private static string DescribeBreakpoint(DebugContext context, Breakpoint breakpoint)
    {
        var addresses = breakpoint.Addresses;
        var others = addresses.Count > 1 ? $", and {addresses.Count - 1} more of that line" : string.Empty;
        return $"{breakpoint.Name} at {context.Formatter.Where(addresses[0])}{others}";
    }

    private static string DescribeWatchpoint(DebugContext context, MemoryWatchpoint watchpoint)
    {
        var space = context.Machine.DataSpace;
        var accesses = watchpoint.IncludesReads ? "reads and writes" : "writes";
        var unit = space.CellBits == 8 ? "byte" : "word";
        var size = watchpoint.Cells == 1 ? $"1 {unit}" : $"{watchpoint.Cells} {unit}s";
        return $"{watchpoint.Name} on {accesses} of {size} at {context.Formatter.Place(space, watchpoint.Address)}";
    }
}

using AsmDsl.Debugging;

namespace AsmDsl.Cli.Debugging;

/// <summary>Says where the program is, and how it came to stop there.</summary>
internal static class StopPrinter
{
    private const int DefaultWidth = 80;
    private const int DefaultHeight = 24;

    /// <summary>The screen marks every changed register, so a line below it repeats only a few.</summary>
    private const int MaxChangesBelowScreen = 2;

    public static void Print(DebugContext context, StopEvent stop)
    {
        var reason = stop.Reason switch
        {
            StopReason.Hit => stop.Hit!.Message,
            StopReason.Paused => "Paused.",
            StopReason.Start => "At the start.",
            StopReason.StepLimit =>
                $"Paused after {context.Processor.Options.StepLimit} steps, the most that --max-steps lets one command take.",
            _ => null,
        };
        Print(context, reason, stop.Store);
    }

    public static void Print(DebugContext context, string? remark = null, string? store = null)
    {
        var console = context.Console;
        var drawsScreen = console.Terminal.Output.HasCursor && console.IsInteractive;
        if (drawsScreen)
        {
            DrawScreen(context);
        }

        var changes = ListChanges(context.Debugger, store);
        var isTooLong = drawsScreen && changes.Count > MaxChangesBelowScreen;
        if (changes.Count > 0 && !isTooLong)
        {
            console.WriteLine("changed: " + string.Join(", ", changes));
        }

        if (remark is not null)
        {
            console.WriteLine(remark);
        }

        console.WriteLine(DescribeState(context, drawsScreen));
    }

    private static void DrawScreen(DebugContext context)
    {
        var output = context.Console.Terminal.Output;
        var width = Console.WindowWidth > 1 ? Console.WindowWidth : DefaultWidth;
        var height = Console.WindowHeight > 1 ? Console.WindowHeight : DefaultHeight;
        context.Console.EndLine();
        output.Write(Screen.Draw(context.Debugger, context.Debugger.Streams.Written, output.HasColor, width, height));
    }

    private static List<string> ListChanges(Debugger debugger, string? store)
    {
        // A register that is a view of others changes along with them, so it is no news.
        var registers = debugger.Registers.Where(state => state.HasChanged && state.Register.View is null);
        var changes = registers.Select(state => state.ToString()).ToList();
        if (store is not null)
        {
            changes.Add(store);
        }

        return changes;
    }

    private static string DescribeState(DebugContext context, bool isSourceShown)
    {
        var debugger = context.Debugger;
        var processor = context.Processor;
        if (debugger.Fault is { } fault)
        {
            var advice = fault.Kind == FaultKind.EndOfInput
                ? "Give it more with 'input TEXT', and go on."
                : "Use 'back' to see how it got here, or change something and go on.";
            return $"Fault: {fault.Message}\n{advice}";
        }

        if (debugger.HasExited)
        {
            return processor.ExitStatus is 0 or null ? "Program exited normally." : $"Program exited with status {processor.ExitStatus}.";
        }

        var formatter = context.Formatter;
        var place = isSourceShown ? formatter.Place(context.Machine.CodeSpace, processor.Pc) : formatter.Where(processor.Pc);
        return $"step {debugger.Steps}, at {place}: {debugger.Code.Disassemble(processor, processor.Pc).Text}";
    }
}

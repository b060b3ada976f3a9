namespace AsmDsl.Cli.Debugging;

/// <summary>The commands that move a program on or back.</summary>
internal static class MotionCommands
{
    public static void Step(DebugContext context, Arguments arguments)
    {
        var count = arguments.TakeLastCount() ?? 1;
        RequireNotExited(context);
        StopPrinter.Print(context, context.Debugger.Step(count, context.Console.Pause));
    }

    public static void Next(DebugContext context, Arguments arguments)
    {
        var count = arguments.TakeLastCount() ?? 1;
        RequireNotExited(context);
        StopPrinter.Print(context, context.Debugger.StepOver(count, context.Console.Pause));
    }

    public static void Out(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        if (context.Processor.CallDepth <= 0)
        {
            throw new UsageException("the program is not inside a call; 'run' takes it to its end");
        }

        RequireNotExited(context);
        StopPrinter.Print(context, context.Debugger.StepOut(context.Console.Pause));
    }

    public static void Run(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        RequireNotExited(context);
        StopPrinter.Print(context, context.Debugger.Continue(context.Console.Pause));
    }

    public static void Until(DebugContext context, Arguments arguments)
    {
        var addresses = context.ResolvePlace(arguments.Take("a label, line or address"));
        arguments.RequireEnd();
        RequireNotExited(context);
        StopPrinter.Print(context, context.Debugger.RunTo(addresses, context.Console.Pause));
    }

    public static void Back(DebugContext context, Arguments arguments)
    {
        var count = arguments.TakeLastCount() ?? 1;
        StopPrinter.Print(context, context.Debugger.StepBack(count, context.Console.Pause));
    }

    public static void Reverse(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        StopPrinter.Print(context, context.Debugger.ReverseContinue(context.Console.Pause));
    }

    public static void Restart(DebugContext context, Arguments arguments)
    {
        arguments.RequireEnd();
        StopPrinter.Print(context, context.Debugger.Restart());
    }

    private static void RequireNotExited(DebugContext context)
    {
        if (context.Debugger.HasExited)
        {
            throw new UsageException("the program has ended; use 'back' or 'restart'");
        }
    }
}

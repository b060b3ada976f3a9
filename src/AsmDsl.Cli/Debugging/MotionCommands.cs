using AsmDsl.Simulation;

namespace AsmDsl.Cli.Debugging;

/// <summary>The commands that move a program on or back.</summary>
internal static class MotionCommands
{
    private const string Interrupted = "Paused.";

    public static void Step(Debuggee program, Arguments arguments) => Advance(program, arguments.LastCount(long.MaxValue) ?? 1, null);

    public static void Next(Debuggee program, Arguments arguments)
    {
        var (left, depth) = (arguments.LastCount(long.MaxValue) ?? 1, program.Processor.CallDepth);
        Advance(program, null, processor =>
        {
            // The delay slot of a call belongs to the caller, but is stepped over with the call.
            if (Math.Max(processor.CallDepth, processor.Calls.Depth) > depth)
            {
                return false;
            }

            depth = processor.CallDepth;
            return --left == 0;
        });
    }

    public static void Out(Debuggee program, Arguments arguments)
    {
        arguments.End();
        var depth = program.Processor.CallDepth is > 0 and var calls
            ? calls
            : throw new UsageException("the program is not inside a call; 'run' takes it to its end");
        Advance(program, null, processor => processor.CallDepth < depth);
    }

    public static void Run(Debuggee program, Arguments arguments)
    {
        arguments.End();
        Advance(program, null, null);
    }

    public static void Until(Debuggee program, Arguments arguments)
    {
        var places = program.Places(arguments.Take("a label, line or address"));
        arguments.End();
        Advance(program, null, processor => places.Contains(processor.Pc));
    }

    public static void Back(Debuggee program, Arguments arguments)
    {
        var steps = arguments.LastCount(long.MaxValue) ?? 1;
        program.Timeline.GoBack(Math.Max(0, program.Timeline.Steps - steps));
        ShowEarlierStop(program, null);
    }

    public static void Reverse(Debuggee program, Arguments arguments)
    {
        arguments.End();
        ShowEarlierStop(program, program.Timeline.Reverse(program.Points)?.Message);
    }

    public static void Restart(Debuggee program, Arguments arguments)
    {
        arguments.End();
        program.Timeline.Restart();
        ShowEarlierStop(program, null);
    }

    private static void ShowEarlierStop(Debuggee program, string? reason)
    {
        program.RefreshRegisters();
        program.ShowStop(reason ?? (program.Console.IsInterrupted ? Interrupted : program.Timeline.Steps == 0 ? "At the start." : null));
    }

    /// <summary>Runs for a number of steps, or without one, up to the step limit.</summary>
    private static void Advance(Debuggee program, long? steps, Func<Processor, bool>? goal)
    {
        var (timeline, start) = (program.Timeline, program.Timeline.Steps);
        if (timeline.Simulator.IsFinished)
        {
            throw new UsageException("the program has ended; use 'back' or 'restart'");
        }

        // With nothing to look out for, the machine is free to compile.
        var lookout = steps == 1 || goal is not null || program.Points.All.Count > 0 ? new Lookout(program.Points, goal) : null;
        var limit = steps ?? (program.Processor.Options.StepLimit is not 0 and var most ? most : long.MaxValue);
        timeline.Advance(limit, lookout);
        program.RefreshRegisters();

        var isOutOfSteps = steps is null && timeline.Steps - start == limit && lookout?.HasStopped != true && !timeline.Simulator.IsFinished;
        var reason = lookout?.Sighting?.Message
            ?? (program.Console.IsInterrupted ? Interrupted : isOutOfSteps ? $"Paused after {limit} steps, the most that --max-steps lets one command take." : null);
        var change = lookout is not null && timeline.Steps == start + 1 && program.Processor.RecentInstructions.ToList() is [.., var last] ? program.Formatter.Change(last) : null;
        program.ShowStop(reason, change is ['[', ..] ? change : null);
    }
}

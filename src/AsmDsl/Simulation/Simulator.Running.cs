using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl;

// Starting, resuming and ending calls and runs.
public partial class Simulator
{
    private static readonly Service ExitByReturning = new("exit", (machine, _, _) => (ulong)machine.Environment.Returned(machine));

    private Activity activity;
    private Baseline baseline;
    private bool isExecuting;

    internal enum Activity
    {
        /// <summary>Nothing has run, or the last call returned.</summary>
        Idle,

        /// <summary>A whole program, or a routine that was entered, is part of the way through.</summary>
        Running,

        /// <summary>A typed call is under way, or was abandoned.</summary>
        Calling,
        Finished,
    }

    /// <summary>The count of steps at which the call or run faults.</summary>
    private long StepLimit
    {
        get
        {
            var allowed = Processor.Options.StepLimit;
            var isUnlimited = allowed == 0 || allowed >= long.MaxValue - baseline.StepsForLimit;
            return isUnlimited ? long.MaxValue : baseline.StepsForLimit + allowed;
        }
    }

    /// <summary>Starts a call or run, on a machine that an earlier one may have left anywhere.</summary>
    private void Begin(Activity next)
    {
        RequireAtRest();
        if (activity != Activity.Idle)
        {
            Processor.Environment.Recover(Processor);
        }

        activity = next;
        baseline = new Baseline(Steps, Cycles, StepsForLimit: Steps);
        Processor.StopsOnReturn = next == Activity.Calling || Processor.Machine.ProgramsReturn;
        Processor.BeginActivity();
        breakpoints?.PausedAt = -1;
    }

    private void RequireAtRest()
    {
        if (isExecuting)
        {
            throw new InvalidOperationException("The machine is in the middle of a call or run. This must wait until that has ended.");
        }
    }

    private void StartProgram()
    {
        if (Image.Image.Entry is not { } entry)
        {
            var names = Processor.Machine.Linking.EntryNames;
            var why = names.Length > 0 ? $": no label is called {string.Join(" or ", names)}" : string.Empty;
            throw new InvalidOperationException($"The program has no entry{why}.");
        }

        Begin(Activity.Running);
        Processor.Host.ClearOutput();
        Processor.JumpTo(entry);
        ReportFaults(() => Processor.Environment.Start(Processor));
        Checker?.Calls.Preserve();
    }

    private void Resume(Func<Stop> execute)
    {
        if (activity == Activity.Idle)
        {
            StartProgram();
        }

        if (activity == Activity.Finished)
        {
            return;
        }

        RequireAtRest();
        activity = Activity.Running;
        var stop = execute();
        if (SteppedCall is { } call && stop is Stop.Returned or Stop.Halted)
        {
            FinishSteppedCall(call, stop);
            return;
        }

        if (stop == Stop.Returned)
        {
            ReportFaults(HaltByReturning);
        }

        if (stop is Stop.Returned or Stop.Halted)
        {
            activity = Activity.Finished;
            ReportFaults(() => Processor.Environment.Finish(Processor));
            ReportFaults(() => Checker?.Cells.RequireNoLeaks());
        }
    }

    /// <summary>Ends a program that has returned from its entry. Taking its exit status is a use of that value.</summary>
    private void HaltByReturning()
    {
        var status = Checker?.Serve(ExitByReturning, 0, 0) ?? ExitByReturning.Run(Processor, 0, 0);
        Processor.Halt((int)status);
    }

    /// <summary>Takes a step even where the machine would pause first.</summary>
    private Stop StepOnce()
    {
        var limit = Steps + 1;
        Stop stop;
        do
        {
            stop = Execute(limit);
        }
        while (stop == Stop.Paused);

        return stop;
    }

    /// <summary>
    /// Runs until the program stops, or faults at the step limit. The last steps before that are watched, to name the loop.
    /// </summary>
    private Stop ExecuteToLimit()
    {
        var limit = StepLimit;
        var allowed = Processor.Options.StepLimit;
        var watched = Math.Min(LoopFinder.MostSteps, (allowed + 1) / 2);
        var stop = Execute(limit - watched);
        if (stop != Stop.OutOfSteps)
        {
            return stop;
        }

        var finder = new LoopFinder();
        Processor.Observe(finder);
        try
        {
            stop = Execute(limit);
        }
        finally
        {
            Processor.Unobserve(finder);
        }

        if (stop != Stop.OutOfSteps)
        {
            return stop;
        }

        baseline = baseline with { StepsForLimit = Steps };
        var loop = finder.Describe(Processor);
        var message = $"the program was still running after {Numerals.Decimal(allowed)} steps{loop?.Clause}";
        throw Report(new MachineFault(FaultKind.StepLimit, message) { Cause = loop?.Start });
    }

    private Stop Execute(long limit)
    {
        isExecuting = true;
        try
        {
            return Processor.Run(limit);
        }
        catch (MachineFault fault)
        {
            throw Report(fault);
        }
        finally
        {
            isExecuting = false;
            Processor.Program.Counters?.Collect(Processor);
        }
    }

    private MachineFaultException Report(MachineFault fault) =>
        FaultReport.For(Processor, fault, activity == Activity.Calling ? LastCall.HowToStep(Processor) : null);

    /// <summary>Does something that may fault, and throws any fault as users see it.</summary>
    private void ReportFaults(Action action)
    {
        try
        {
            action();
        }
        catch (MachineFault fault)
        {
            throw Report(fault);
        }
    }

    /// <summary>The totals that the last call or run is measured from.</summary>
    /// <param name="Steps">The steps at its start.</param>
    /// <param name="Cycles">The cycles at its start.</param>
    /// <param name="StepsForLimit">The steps at its start, or when it last ran out of them.</param>
    internal readonly record struct Baseline(long Steps, long Cycles, long StepsForLimit);

    /// <summary>What a snapshot keeps of the last call or run, besides the processor's state.</summary>
    internal sealed record Progress(Activity Activity, Baseline Baseline);
}

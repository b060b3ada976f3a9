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
    private long stepsAtStart;
    private long stepsAtRun;
    private long cyclesAtStart;
    private bool isExecuting;

    private enum Activity
    {
        /// <summary>Nothing has run, or the last call returned.</summary>
        Idle,

        /// <summary>A whole program, or a routine that was entered, is part of the way through.</summary>
        Running,

        /// <summary>A typed call is under way, or was abandoned.</summary>
        Calling,
        Finished,
    }

    private long StepLimit => Processor.Options.StepLimit is not 0 and var limit && limit < long.MaxValue - stepsAtStart ? stepsAtStart + limit : long.MaxValue;

    /// <summary>Starts a call or run, on a machine that an earlier one may have left anywhere.</summary>
    private void Begin(Activity next)
    {
        RequireAtRest();
        if (activity != Activity.Idle)
        {
            Processor.Environment.Recover(Processor);
        }

        (activity, stepsAtStart, stepsAtRun, cyclesAtStart) = (next, Steps, Steps, Cycles);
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
        var names = Processor.Machine.Linking.EntryNames;
        var entry = Image.Image.Entry ?? throw new InvalidOperationException(
            $"The program has no entry{(names.Length > 0 ? $": no label is called {string.Join(" or ", names)}" : string.Empty)}.");
        Begin(Activity.Running);
        Processor.Host.ClearOutput();
        Processor.JumpTo(entry);
        Guarded(() => Processor.Environment.Start(Processor));
        Processor.Checker?.Calls.Preserve();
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
        switch (execute())
        {
            case Stop.Returned:
                Guarded(() => Processor.Halt((int)(Processor.Checker?.Serve(ExitByReturning, 0, 0) ?? ExitByReturning.Run(Processor, 0, 0))));
                goto case Stop.Halted;
            case Stop.Halted:
                activity = Activity.Finished;
                Guarded(() => Processor.Environment.Finish(Processor));
                Guarded(() => Processor.Checker?.Cells.RequireNoLeaks());
                break;
        }
    }

    /// <summary>Takes a step even where the machine would pause first.</summary>
    private Stop StepOnce()
    {
        var limit = Steps + 1;
        while (true)
        {
            if (Execute(limit) is not Stop.Paused and var stop)
            {
                return stop;
            }
        }
    }

    /// <summary>Runs until the program stops, or faults at the step limit. The last steps before that are watched, to name the loop.</summary>
    private Stop ExecuteToLimit()
    {
        var (limit, allowed) = (StepLimit, Processor.Options.StepLimit);
        var stop = Execute(limit - Math.Min(LoopFinder.MostSteps, (allowed + 1) / 2));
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

        stepsAtStart = Steps;
        var loop = finder.Describe(Processor);
        var message = $"the program was still running after {Numerals.Decimal(allowed)} steps{loop?.Clause}";
        throw FaultReport.For(Processor, new MachineFault(FaultKind.StepLimit, message) { Cause = loop?.Start });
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
            throw FaultReport.For(Processor, fault);
        }
        finally
        {
            isExecuting = false;
            Processor.Program.Counters?.Collect(Processor);
        }
    }

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (MachineFault fault)
        {
            throw FaultReport.For(Processor, fault);
        }
    }
}

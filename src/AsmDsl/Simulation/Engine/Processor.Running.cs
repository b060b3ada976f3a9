using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation.Compiling;

namespace AsmDsl.Simulation;

/// <summary>Why a processor has come back from running.</summary>
internal enum Stop
{
    Halted,

    /// <summary>Control has arrived at <see cref="SharedProgram.ReturnAddress"/>.</summary>
    Returned,
    OutOfSteps,

    /// <summary>An observer has asked for a pause.</summary>
    Paused,
}

// Fetches instructions, and chooses the tier that runs them.
internal sealed partial class Processor
{
    // Compiled code comes back this often, for cancellation and progress.
    private const long SliceSteps = 1 << 22;

    private readonly AddressSpace code;
    private readonly Action<DecodedInstruction>? watch;
    private Site?[] sites = [];
    private ulong sitesStart = ulong.MaxValue;

    public IStepObserver[] Observers { get; private set; }

    /// <summary>Whether <see cref="SharedProgram.ReturnAddress"/> ends the run, rather than being ordinary memory.</summary>
    public bool StopsOnReturn { get; set; } = true;

    /// <summary>Runs until <see cref="Steps"/> reaches a limit, at the most. A fault that the program does not handle comes out as it is.</summary>
    public Stop Run(long limit)
    {
        while (true)
        {
            Options.Cancellation.ThrowIfCancellationRequested();
            try
            {
                var stop = RunSlice(limit);
                FlushHeat();
                if (stop != Stop.OutOfSteps || Steps >= limit)
                {
                    return stop;
                }

                Options.Progress?.Invoke(Steps);
            }
            catch (MachineFault fault)
            {
                diversion = null;
                if (!Environment.Handle(this, fault))
                {
                    throw;
                }

                diversion ??= (Pc, PendingTarget);
                FinishDiverted();
            }
        }
    }

    public void Observe(IStepObserver observer) => Observers = [.. Observers.Union([observer]).OrderBy(each => each.GoesLast)];

    public void Unobserve(IStepObserver observer) => Observers = Array.FindAll(Observers, each => each != observer);

    /// <summary>The instruction that runs next, or null if there is none there.</summary>
    public Instruction? Current()
    {
        try
        {
            return Fetch().Instruction;
        }
        catch (MachineFault)
        {
            return null;
        }
    }

    /// <summary>Forgets the last call or run, at the start of another.</summary>
    public void BeginActivity()
    {
        Calls.Clear();
        history.Clear();
        host?.BeginActivity();
        Checker?.BeginActivity();
        compiledFrom = Options.Tiering == Tiering.Adaptive ? Steps + OpeningSteps : 0;
    }

    private Stop RunSlice(long limit)
    {
        var (end, mayCompile, cancellation) = (Math.Min(limit, Steps + SliceSteps), MayCompile, Options.Cancellation);
        var (followsJump, needsInterpreter, traceFlag) = (false, false, Machine.TraceFlag);
        while (true)
        {
            if (ExitStatus is not null)
            {
                return Stop.Halted;
            }

            if (Pc == Program.ReturnAddress && StopsOnReturn && PendingTarget is null)
            {
                return Stop.Returned;
            }

            // A library call is one step however long it takes, so cancellation cannot wait for the end of the slice.
            if (Steps >= end || cancellation.IsCancellationRequested)
            {
                return Stop.OutOfSteps;
            }

            switch (Observers.Length == 0 ? Verdict.Run : AskObservers())
            {
                case Verdict.Pause:
                    return Stop.Paused;
                case Verdict.Skip:
                    continue;
            }

            var (site, instruction) = Fetch();
            if (traceFlag is not null && Slot(traceFlag) != 0)
            {
                StepTraced(site, instruction);
                continue;
            }

            if (mayCompile && !needsInterpreter && Steps >= compiledFrom && PendingTarget is null && Observers.Length == 0)
            {
                if (site.Entry is null)
                {
                    Profile(site, followsJump, limit);
                }

                if (RunCompiled(site.Entry, end, limit) is { } reason)
                {
                    (followsJump, needsInterpreter) = (true, reason == ExitReason.Unusual);
                    continue;
                }
            }

            Step(site, instruction);
            (followsJump, needsInterpreter) = (Pc != instruction.NextAddress, false);
        }
    }

    private void StepTraced(Site site, Instruction instruction)
    {
        Step(site, instruction);
        if (ExitStatus is null)
        {
            Environment.Traced(this);
            (Pc, PendingTarget) = diversion ?? (Pc, PendingTarget);
            diversion = null;
        }
    }

    private Verdict AskObservers()
    {
        foreach (var observer in Observers)
        {
            if (observer.BeforeStep(this) is not Verdict.Run and var verdict)
            {
                return verdict;
            }
        }

        return Verdict.Run;
    }

    private void Step(Site site, Instruction instruction)
    {
        watch?.Invoke(instruction.Decoded);
        site.NoteHit();
        instruction.NoteRun();
        var jump = Interpret(instruction.Ops, instruction);
        if (jump >= 0 && (site.ChangedBits != 0 || instruction.Ops[instruction.Ops[jump].A].Kind != OpKind.Constant))
        {
            site.NoteTarget(PendingTarget ?? Pc);
        }

        foreach (var observer in Observers)
        {
            observer.AfterStep(this, instruction);
        }

        if (integers is { WantsCollection: true })
        {
            CollectIntegers();
        }
    }

    private (Site Site, Instruction Instruction) Fetch()
    {
        var (pc, mask) = (Pc, Program.Code.OffsetMask);
        if ((pc & ~mask) != sitesStart)
        {
            // Faults first if the page is not there to be run.
            code.Fetch(pc, 1);
            (sites, sitesStart) = (Program.SitesOf(pc & ~mask), pc & ~mask);
        }

        var site = sites[pc & mask];
        var instruction = site?.Instruction;
        if (instruction is null || (code.PageOf(pc) != instruction.ImagePage && !code.Holds(pc, instruction.Bytes)))
        {
            site?.NoteChanges(instruction!, code);
            instruction = Program.Decode(code, pc, hasChanged: site is not null);
            (site ??= sites[pc & mask] = new Site(pc, instruction)).Instruction = instruction;
        }

        return (site!, instruction);
    }
}

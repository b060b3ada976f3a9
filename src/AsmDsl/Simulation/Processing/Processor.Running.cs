using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Simulation.Compiling;
using AsmDsl.Simulation.Interpreting;

namespace AsmDsl.Simulation;

// Fetches instructions, and chooses the tier that runs them.
internal sealed partial class Processor
{
    // A run is cut into slices of this many steps, so that compiled code comes back for cancellation and progress.
    private const long SliceSteps = 1 << 22;

    // While the compiler may be wanted, a burst is no longer than this, so that its work is counted in time.
    private const long MostProfiledSteps = 1024;

    private readonly AddressSpace code;
    private readonly Action<DecodedInstruction>? environmentWatch;

    // The sites of the page of code that was last fetched from, and its first address.
    private Site?[] pageSites = [];
    private ulong pageStart = ulong.MaxValue;

    /// <summary>Whether <see cref="SharedProgram.ReturnAddress"/> ends the run, rather than being ordinary memory.</summary>
    public bool StopsOnReturn { get; set; } = true;

    /// <summary>Whether control has come back to the test or the environment that made the outermost call.</summary>
    private bool HasReturned => Pc == Program.ReturnAddress && StopsOnReturn && PendingTarget is null;

    /// <summary>Runs until <see cref="Steps"/> reaches a limit, at the most. A fault that the program does not handle is thrown.</summary>
    public Stop Run(long limit)
    {
        // A test may have changed a mask or a device of its own since the last run.
        NoteChange();
        try
        {
            return RunSlices(limit);
        }
        finally
        {
            runCost = 0;
            Unflatten();
        }
    }

    /// <summary>The instruction that runs next, or null if there is none there.</summary>
    public Instruction? Current()
    {
        try
        {
            if (Translator is { } translator)
            {
                return translator.Probe(Pc) is { } physical ? Driver.MappedCode.Find(Pc, physical).Instruction : null;
            }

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
        Monitor?.BeginActivity();
        driver?.Board.Wake();
        firstCompiledStep = Options.Tiering == Tiering.Adaptive ? Steps + OpeningSteps : 0;
    }

    private Stop RunSlices(long limit)
    {
        while (true)
        {
            Options.Cancellation.ThrowIfCancellationRequested();
            try
            {
                var stop = RunSlice(limit);
                ReportInterpretedWork();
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

                // The faulting instruction counts as a step. Unless the handler has diverted, it runs again.
                TakeDiversion();
                Steps++;
            }
        }
    }

    private Stop RunSlice(long limit)
    {
        var sliceEnd = Math.Min(limit, Steps + SliceSteps);
        var mayCompile = MayCompile;
        var cancellation = Options.Cancellation;
        var traceFlag = Machine.TraceFlag;
        var followsJump = false;
        var followsSideExit = false;
        while (true)
        {
            if (ExitStatus is not null)
            {
                return Stop.Halted;
            }

            if (HasReturned)
            {
                return Stop.Returned;
            }

            if (driver is not null && Steps >= driver.DueStep)
            {
                if (driver.Serve(sliceEnd) is { } stop)
                {
                    return stop;
                }

                continue;
            }

            // A library call is one step however long it takes, so cancellation cannot wait for the end of the slice.
            if (Steps >= sliceEnd || cancellation.IsCancellationRequested)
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

            if (Translator is { } translator)
            {
                StepMapped(translator);
                continue;
            }

            var (site, instruction) = Fetch();
            if (traceFlag is not null && Slot(traceFlag) != 0)
            {
                StepWithTraceTrap(site, instruction);
                continue;
            }

            // After a side exit the interpreter must take the step, or compiled code would leave at the same place for ever.
            if (mayCompile && !followsSideExit && CanEnterCompiledCode)
            {
                if (site.Entry is null)
                {
                    CompileIfDue(site, followsJump, limit);
                }

                var compiledLimit = driver is null ? limit : Math.Min(limit, driver.CompiledLimit);
                if (RunCompiled(site.Entry, sliceEnd, compiledLimit) is { } reason)
                {
                    followsJump = true;
                    followsSideExit = reason == ExitReason.SideExit;
                    continue;
                }
            }

            var last = Interpret(site, instruction, sliceEnd, mayCompile);
            followsJump = Pc != last.NextAddress;
            followsSideExit = false;
        }
    }

    /// <summary>Takes a step on a machine whose own trace flag is set, which traps after each instruction.</summary>
    private void StepWithTraceTrap(Site site, Instruction instruction)
    {
        Step(site, instruction);
        if (ExitStatus is null)
        {
            Environment.Traced(this);
            TakeDiversion();
        }
    }

    /// <summary>Interprets one instruction, and those after it for as long as nothing needs attention. Gives the last of them.</summary>
    private Instruction Interpret(Site site, Instruction instruction, long sliceEnd, bool mayCompile)
    {
        var isWatched = needsSingleStep || instruction.IsObserved || environmentWatch is not null;
        var end = isWatched ? Steps + 1 : Math.Min(sliceEnd, driver?.DueStep ?? long.MaxValue);
        if (!mayCompile)
        {
            return Step(site, instruction, end, BurstMode.Plain);
        }

        if (Steps < firstCompiledStep)
        {
            return Step(site, instruction, Math.Min(end, firstCompiledStep), BurstMode.Profiles);
        }

        var start = Steps;
        var mode = Program.Compiler.IsDue ? BurstMode.SeeksHotCode : BurstMode.EntersCompiledCode;
        var last = Step(site, instruction, Math.Min(end, start + MostProfiledSteps), mode);

        // The first step has been counted by CompileIfDue.
        CountInterpretedWork((int)Math.Clamp(Steps - start - 1, 0, MostProfiledSteps));
        return last;
    }

    private void Step(Site site, Instruction instruction) => Step(site, instruction, Steps + 1, BurstMode.Profiles);

    private Instruction Step(Site site, Instruction instruction, long end, BurstMode mode)
    {
        environmentWatch?.Invoke(instruction.Decoded);
        var last = instruction;
        if (MicrocodeOf(site, instruction) is { } microcode)
        {
            last = RunBurst(microcode, end, mode);
        }
        else
        {
            StepThroughIr(site, instruction);
        }

        TellObservers(last);
        if (integers is { WantsCollection: true })
        {
            CollectIntegers();
        }

        return last;
    }

    /// <summary>Counts a run of an instruction, and gives its microcode if that is to be used.</summary>
    private Microcode? MicrocodeOf(Site site, Instruction instruction)
    {
        if (Options.Tiering is Tiering.IrOnly or Tiering.CompileAtOnce)
        {
            return null;
        }

        var atOnce = Options.Tiering == Tiering.MicrocodeAtOnce;
        if (instruction.Microcode is null && (atOnce || Program.IsDueForMicrocode()) && instruction.IsDueForMicrocode(atOnce))
        {
            instruction.Microcode = MicrocodeWriter.TryWrite(site, instruction, Program.Scratch);
        }

        return instruction.Microcode;
    }

    /// <summary>Gives the instruction beside its site, because another thread may put a different one there at any time.</summary>
    private (Site Site, Instruction Instruction) Fetch()
    {
        var pc = Pc;
        var offset = pc & Program.Code.OffsetMask;
        if (pc - offset != pageStart)
        {
            // Faults first if the page is not there to be run.
            code.Fetch(pc, 1);
            pageStart = pc - offset;
            pageSites = Program.SitesOf(pageStart);
        }

        if (pageSites[offset] is not { } site)
        {
            var first = Program.Decode(code, pc, hasChanged: false);
            site = new Site(pc, first);
            pageSites[offset] = site;
            return (site, first);
        }

        var instruction = site.Instruction;
        if (!code.HoldsCode(pc, instruction.ImagePage, instruction.Bytes))
        {
            site.NoteChanges(instruction, code);
            instruction = Program.Decode(code, pc, hasChanged: true);
            site.Instruction = instruction;
        }

        return (site, instruction);
    }
}

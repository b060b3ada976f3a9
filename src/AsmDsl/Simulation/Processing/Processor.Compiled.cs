using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AsmDsl.Simulation.Compiling;

namespace AsmDsl.Simulation;

// The second tier: hands the machine to compiled code, and takes it back.
//
// - Compiled code is entered between instructions, never in a delay slot, and only while nothing observes single steps.
// - It never passes the step limit. An entry says how many steps it may take before it first checks its budget.
// - When RunRegion returns, the state is as the interpreter would have left it, flags included. Only the history is shorter.
// - Regions, sites and exits are shared by all threads and updated without locks. They only steer what is compiled, so a lost update
//   costs time and nothing else. Whether a region fits this machine's memory is checked on every entry.
internal sealed partial class Processor
{
    // Each call starts in the interpreter, so that an early fault has the same history however hot the code is.
    private const int OpeningSteps = 64;

    // The size of a region under Tiering.CompileAtOnce.
    private const int MostNodesAtOnce = 48;

    // Work is counted in interpreted steps, and reported to the shared compiler in batches so that threads seldom contend.
    private const int WorkBatch = 256;
    private const int WorkPerExit = 8;

    // So many side exits at one instruction cost about as much as compiling again.
    private const int SideExitThreshold = 10_000;

    // A side exit after this many steps is only a small part of their cost.
    private const int StepsWorthASideExit = 2000;

    private long firstCompiledStep;
    private int unreportedWork;

    // The last region that was found to match memory, and the version of memory at the time.
    private CompiledRegion? matchedRegion;
    private long matchedVersion;

    /// <summary>How many of the steps were taken in compiled code.</summary>
    public long CompiledSteps { get; private set; }

    private static bool HostRunsCompiledCode => RuntimeFeature.IsDynamicCodeCompiled && BitConverter.IsLittleEndian;

    private bool MayCompile =>
        HostRunsCompiledCode && Options.Tiering is Tiering.Adaptive or Tiering.CompileAtOnce && environmentWatch is null;

    private bool CanEnterCompiledCode => Steps >= firstCompiledStep && PendingTarget is null && !needsSingleStep;

    /// <summary>Gives compiled code the first entry of a space's page cache, and puts its mask where that code looks.</summary>
    public ref byte OpenCache(int space)
    {
        var cache = (spaces[space] ?? Memory(Program.Spaces[space].Space)).Cache;
        slots[Program.Handover.CacheMask(space)] = (ulong)(cache.Length - 1) * PageCacheEntry.Size;
        return ref Unsafe.As<PageCacheEntry, byte>(ref MemoryMarshal.GetArrayDataReference(cache));
    }

    /// <summary>Counts a step that the interpreter is about to take, and compiles from its site if it is time to.</summary>
    private void CompileIfDue(Site site, bool followsJump, long limit)
    {
        if (Options.Tiering == Tiering.CompileAtOnce)
        {
            if (site is { Entry: null, IsCovered: false })
            {
                FlattenIfDue();
                Program.Compiler.CompileNow(code, site.Address, (int)Math.Min(MostNodesAtOnce, limit - Steps));
            }

            return;
        }

        CountInterpretedWork(1);
        if (Program.Compiler.IsDue && followsJump && site.IsWorthCompiling)
        {
            FlattenIfDue();
            Program.Compiler.CompileHot(code, site.Address);
        }
    }

    private void CountInterpretedWork(int steps)
    {
        unreportedWork += steps;
        if (unreportedWork >= WorkBatch)
        {
            ReportInterpretedWork();
        }
    }

    private void ReportInterpretedWork()
    {
        if (unreportedWork > 0)
        {
            Program.Compiler.AddInterpretedWork(unreportedWork);
            runCost += unreportedWork * CostOfInterpretedStep;
            unreportedWork = 0;
        }
    }

    /// <summary>Runs from region to region until the end of the slice or so.</summary>
    /// <returns>Why the last region was left, or null if the first could not be entered.</returns>
    private ExitReason? RunCompiled(RegionEntry? entry, long sliceEnd, long limit)
    {
        ExitReason? reason = null;
        while (entry is not null && Steps < sliceEnd)
        {
            if (RunRegion(entry, limit) is not { } exit)
            {
                break;
            }

            reason = exit.Reason;
            entry = EntryAfter(exit);
        }

        return reason;
    }

    /// <summary>The compiled code that an exit leads straight into, if any.</summary>
    private RegionEntry? EntryAfter(RegionExit exit)
    {
        var leadsToFixedPlace = exit is { Reason: ExitReason.Outside, To: { Next.IsComputed: false, Pending: null } };
        if (!leadsToFixedPlace || Pc == Program.ReturnAddress)
        {
            return null;
        }

        exit.Next ??= Program.FindSite(Pc);
        return exit.Next?.Entry;
    }

    private RegionExit? RunRegion(RegionEntry entry, long limit)
    {
        var region = entry.Region;
        var allowed = Math.Min(limit - Steps, SliceSteps);
        var mayAdmitInterrupt = region.WritesInterruptMask && driver is { HasRefusedRequest: true };
        if (allowed < entry.Reach || mayAdmitInterrupt || !MatchesMemory(region))
        {
            return null;
        }

        FlattenIfDue();
        var method = region.MethodFor(code.IsFlat);
        var budgetSlot = Program.Handover.Budget;
        slots[budgetSlot] = (ulong)allowed;
        var exit = method.Exits[method.Code(this, ref slots[0], entry.Number)];
        var taken = allowed - (int)slots[budgetSlot] + exit.Steps;
        Steps += taken;
        CompiledSteps += taken;
        runCost += taken;
        Pc = Resolve(exit.To.Next);
        PendingTarget = exit.To.Pending is { } pending ? Resolve(pending) : null;
        ComputeDeferredFlags(method);
        if (taken > 0)
        {
            history.Restart(exit.Last);
        }

        if (exit.Reason == ExitReason.Outside && Options.Tiering == Tiering.Adaptive)
        {
            ProfileExit(region, exit);
        }
        else if (exit.Speculating is { HasTakenRarePath: true } instruction)
        {
            ProfileFailedSpeculation(region, exit, instruction);
        }
        else if (exit.Optimistic is not null && taken < StepsWorthASideExit)
        {
            ProfileFailedOptimism(region, method, exit);
        }

        return exit;
    }

    private ulong Resolve(Destination destination) => destination.IsComputed ? slots[Program.Handover.Target] : destination.Address;

    private void ComputeDeferredFlags(RegionMethod method)
    {
        for (var group = 0; group < method.FlagGroups; group++)
        {
            ref var number = ref slots[Program.Handover.DeferredNumber(group)];
            if (number != DeferredFlags.None)
            {
                Interpret(method.Deferred[number - 1].Ops, instruction: null);
                number = DeferredFlags.None;
            }
        }
    }

    /// <summary>Whether this machine still holds the code that a region was compiled from. If not, the region is discarded.</summary>
    private bool MatchesMemory(CompiledRegion region)
    {
        var isKnownToMatch = region == matchedRegion && code.Version == matchedVersion;
        if (!isKnownToMatch && !region.Footprint.Matches(code))
        {
            Program.Compiler.Discard(region, code);
            matchedRegion = null;
            return false;
        }

        matchedRegion = region;
        matchedVersion = code.Version;
        return true;
    }

    /// <summary>If a path that was left out as rare proves common, has the region compiled again with it.</summary>
    private void ProfileFailedSpeculation(CompiledRegion region, RegionExit exit, Instruction instruction)
    {
        if (++exit.Uses == SideExitThreshold)
        {
            instruction.DefeatsSpeculation = true;
            Program.Compiler.Retire(region);
        }
    }

    /// <summary>If an unusual case proves common, has the region compiled again to handle it.</summary>
    private void ProfileFailedOptimism(CompiledRegion region, RegionMethod method, RegionExit exit)
    {
        var threshold = Options.Tiering == Tiering.CompileAtOnce ? 2 : SideExitThreshold;
        if (++exit.Uses != threshold)
        {
            return;
        }

        // Those that are on their way to the threshold should not each cost a compilation.
        foreach (var other in method.Exits)
        {
            if (other.Uses > threshold / 32)
            {
                other.Optimistic?.NeedsGeneralCode = true;
            }
        }

        Program.Compiler.Retire(region);
    }

    /// <summary>An exit that is taken often means that the region lacks a path which has become hot since it was compiled.</summary>
    private void ProfileExit(CompiledRegion region, RegionExit exit)
    {
        if (exit.HasCausedCompilation || Pc == Program.ReturnAddress)
        {
            return;
        }

        if (exit.To.Next.IsComputed)
        {
            Program.FindSite(exit.To.Next.Address)?.NoteTarget(Pc);
        }

        CountInterpretedWork(WorkPerExit);
        exit.Uses++;
        if (!Program.Compiler.IsDue || exit.Uses < RegionCompiler.HotVisits)
        {
            return;
        }

        exit.HasCausedCompilation = true;
        var next = PendingTarget ?? Pc;
        if (!region.IsTruncated)
        {
            // There is room to compile the region again with the new path in it.
            Program.Compiler.CompileHot(code, region.Root, next);
        }
        else if (Program.FindSite(next)?.Entry is null)
        {
            Program.Compiler.CompileHot(code, next);
        }
    }
}

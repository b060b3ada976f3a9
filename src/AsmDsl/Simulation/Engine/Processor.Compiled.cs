using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AsmDsl.Simulation.Compiling;

namespace AsmDsl.Simulation;

// The second tier: hands the machine to compiled code, and takes it back.
internal sealed partial class Processor
{
    // Each call starts in the interpreter, so that an early fault has the same history however hot the code is.
    private const int OpeningSteps = 64;

    private const int MostNodesAtOnce = 48, HeatBatch = 256, HeatPerExit = 8;

    // So many hand-overs at one instruction cost about as much as compiling again.
    private const int RareExits = 10_000;

    private long compiledFrom;
    private int heat;
    private CompiledRegion? checkedRegion;
    private long checkedVersion;

    /// <summary>How many of the steps were taken in compiled code.</summary>
    public long CompiledSteps { get; private set; }

    private bool MayCompile => RuntimeFeature.IsDynamicCodeCompiled && BitConverter.IsLittleEndian && Options.Tiering != Tiering.InterpretOnly && watch is null;

    /// <summary>Gives compiled code the first entry of a space's page cache, and puts its mask where that code looks.</summary>
    public ref byte OpenCache(int space)
    {
        var cache = (spaces[space] ?? Memory(Program.Spaces[space].Space)).Cache;
        slots[Program.Scratch.CacheMask(space)] = (ulong)(cache.Length - 1) * PageCacheEntry.Size;
        return ref Unsafe.As<PageCacheEntry, byte>(ref MemoryMarshal.GetArrayDataReference(cache));
    }

    /// <summary>Notes a visit that the interpreter is about to serve, and compiles if it is time to.</summary>
    private void Profile(Site site, bool followsJump, long limit)
    {
        if (Options.Tiering == Tiering.CompileAtOnce)
        {
            if (site is { Entry: null, IsCovered: false })
            {
                Program.Compiler.CompileNow(code, site.Address, (int)Math.Min(MostNodesAtOnce, limit - Steps));
            }
        }
        else if (Warm(1) && followsJump && site is { IsCovered: false, Hits: >= RegionCompiler.HotVisits })
        {
            Program.Compiler.CompileHot(code, site.Address);
        }
    }

    /// <summary>Adds to the cost of not compiling, and says whether a compilation is now due.</summary>
    private bool Warm(int steps)
    {
        if ((heat += steps) >= HeatBatch)
        {
            FlushHeat();
        }

        return Program.Compiler.IsDue;
    }

    private void FlushHeat()
    {
        if (heat > 0)
        {
            Program.Compiler.Warm(heat);
            heat = 0;
        }
    }

    /// <summary>Runs from region to region until <paramref name="end"/> or so, and says why it stopped. Null if the first cannot be entered.</summary>
    private ExitReason? RunCompiled(RegionEntry? entry, long end, long limit)
    {
        ExitReason? reason = null;
        while (entry is not null && Steps < end && RunRegion(entry, limit) is { } exit)
        {
            reason = exit.Reason;
            entry = exit is { Reason: ExitReason.Outside, To: { Next.IsComputed: false, Pending: null } } && Pc != Program.ReturnAddress
                ? (exit.Next ??= Program.FindSite(Pc))?.Entry
                : null;
        }

        return reason;
    }

    private RegionExit? RunRegion(RegionEntry entry, long limit)
    {
        var (region, scratch) = (entry.Region, Program.Scratch);
        var budget = Math.Min(limit - Steps, SliceSteps);
        if (budget < entry.Reach || !IsCurrent(region))
        {
            return null;
        }

        slots[scratch.Budget] = (ulong)budget;
        var exit = region.Exits[region.Code(this, ref slots[0], entry.Number)];
        var taken = budget - (int)slots[scratch.Budget] + exit.Steps;
        (Steps, CompiledSteps) = (Steps + taken, CompiledSteps + taken);
        (Pc, PendingTarget) = (Resolve(exit.To.Next), exit.To.Pending is { } pending ? Resolve(pending) : null);
        for (var group = 0; group < region.FlagGroups; group++)
        {
            ref var recipe = ref slots[scratch.Recipe(group)];
            if (recipe != 0)
            {
                Interpret(region.Recipes[recipe - 1].Ops, null);
                recipe = 0;
            }
        }

        if (taken > 0)
        {
            history.Restart(exit.Last);
        }

        if (exit.Reason == ExitReason.Outside && Options.Tiering == Tiering.Adaptive)
        {
            NoteExit(region, exit);
        }
        else if (exit.Speculating is { HasTakenRarePath: true } && ++exit.Uses == RareExits)
        {
            exit.Speculating.DefeatsSpeculation = true;
            Program.Compiler.Retire(region);
        }

        return exit;

        ulong Resolve(Destination destination) => destination.IsComputed ? slots[scratch.Target] : destination.Address;
    }

    private bool IsCurrent(CompiledRegion region)
    {
        if ((region != checkedRegion || code.Version != checkedVersion) && !region.Footprint.Matches(code))
        {
            Program.Compiler.Discard(region, code);
            checkedRegion = null;
            return false;
        }

        (checkedRegion, checkedVersion) = (region, code.Version);
        return true;
    }

    /// <summary>An exit that is taken often means that the region lacks a path which has become hot since it was compiled.</summary>
    private void NoteExit(CompiledRegion region, RegionExit exit)
    {
        if (exit.Uses < 0 || Pc == Program.ReturnAddress)
        {
            return;
        }

        if (exit.To.Next.IsComputed)
        {
            Program.FindSite(exit.To.Next.Address)?.NoteTarget(Pc);
        }

        if (Warm(HeatPerExit) & ++exit.Uses >= RegionCompiler.HotVisits)
        {
            exit.Uses = -1;
            var next = PendingTarget ?? Pc;
            if (!region.IsTruncated)
            {
                Program.Compiler.CompileHot(code, region.Root, next);
            }
            else if (Program.FindSite(next)?.Entry is null)
            {
                Program.Compiler.CompileHot(code, next);
            }
        }
    }
}

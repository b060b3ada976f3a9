using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation.Interpreting;

namespace AsmDsl.Simulation;

/// <summary>An instruction that is ready to run, with the memory contents that it was decoded from.</summary>
internal sealed class Instruction(DecodedInstruction decoded, Op[] ops, byte[] bytes, byte[]? imagePage)
{
    private const int RunsToTrust = 256;

    // Writing an instruction's microcode costs about as much as so many runs of its IR.
    private const int RunsBeforeMicrocode = 128;

    private ulong lowestLoad = ulong.MaxValue;
    private ulong highestLoad;
    private int runsUntilTrusted;
    private int runsUntilMicrocode = RunsBeforeMicrocode;

    public DecodedInstruction Decoded { get; } = decoded;

    /// <summary>Its IR, with any instrumentation.</summary>
    public Op[] Ops { get; } = ops;

    /// <summary>Null until it has run often enough.</summary>
    public Microcode? Microcode { get; set; }

    public byte[] Bytes { get; } = bytes;

    /// <summary>The image's page that it lies in unchanged, if any. A machine that still has that page need not compare bytes.</summary>
    public byte[]? ImagePage { get; } = imagePage;

    public ulong NextAddress { get; } = decoded.NextAddress;

    /// <summary>Whether observers must see it each time, so that it is always interpreted by itself.</summary>
    public bool IsObserved { get; init; }

    /// <summary>The position of the effect that a history shows for it, or -1.</summary>
    public int ShownEffect { get; } = FindShownEffect(ops);

    /// <summary>Whether it has called <see cref="Speculation.Rare"/> lately. A loop that fills memory does so on one pass only.</summary>
    public bool HasTakenRarePath => runsUntilTrusted > 0;

    /// <summary>Whether its rare paths have proved common in compiled code, and so must be compiled in.</summary>
    public bool DefeatsSpeculation { get; set; }

    /// <summary>Whether its code has often had to leave an unusual case to the interpreter: see <c>Node.IsOptimistic</c>.</summary>
    public bool NeedsGeneralCode { get; set; }

    /// <summary>Whether it has read a steady register of a device, which compiled code must then look for.</summary>
    public bool PollsDevice { get; set; }

    /// <summary>The lowest and highest addresses that it loaded data from in its first runs. Like the rest, it is only a hint.</summary>
    public (ulong Lowest, ulong Highest)? LoadAddresses => lowestLoad <= highestLoad ? (lowestLoad, highestLoad) : null;

    /// <summary>The unit that starts some cells from its first.</summary>
    public ulong UnitAt(long offset) => new CellBuffer(Decoded.Instructions.Space, Bytes).Read(offset, Decoded.Instructions.UnitCells);

    public void NoteLoad(MemorySpace space, ulong address)
    {
        if (!space.IsHidden)
        {
            lowestLoad = Math.Min(lowestLoad, address);
            highestLoad = Math.Max(highestLoad, address);
        }
    }

    public void NoteRarePath() => runsUntilTrusted = RunsToTrust;

    public void NoteRun()
    {
        if (runsUntilTrusted > 0)
        {
            runsUntilTrusted--;
        }
    }

    /// <summary>Counts a run without microcode. It says yes once, since writing the microcode may fail.</summary>
    public bool IsDueForMicrocode(bool atOnce)
    {
        var left = runsUntilMicrocode;
        if (left == 0)
        {
            return false;
        }

        runsUntilMicrocode = atOnce ? 0 : left - 1;
        return atOnce || left == 1;
    }

    // Array.FindLastIndex would have to be compiled for Op at each start of the tool.
    private static int FindShownEffect(Op[] ops)
    {
        var index = ops.Length - 1;
        while (index >= 0 && !IsWorthShowing(ops[index]))
        {
            index--;
        }

        return index;
    }

    private static bool IsWorthShowing(Op op) => op.Kind switch
    {
        OpKind.Write => op.Register.Role is not (RegisterRole.Flag or RegisterRole.Hidden),
        OpKind.Store => !op.Space.IsHidden,
        _ => false,
    };
}

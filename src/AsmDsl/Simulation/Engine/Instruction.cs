using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>An instruction that is ready to run, with the memory contents that it was decoded from.</summary>
internal sealed class Instruction
{
    private const int RunsToTrust = 256;

    private int runsUntilTrusted;

    public Instruction(DecodedInstruction decoded, Op[] ops, byte[] bytes, byte[]? imagePage)
    {
        Decoded = decoded;
        Ops = ops;
        Bytes = bytes;
        ImagePage = imagePage;
        NextAddress = decoded.NextAddress;
        Shown = ops.Length - 1;
        while (Shown >= 0 && !IsWorthShowing(ops[Shown]))
        {
            Shown--;
        }
    }

    public DecodedInstruction Decoded { get; }

    public Op[] Ops { get; }

    public byte[] Bytes { get; }

    /// <summary>The image's page that it lies in unchanged, if any. A machine that still has that page need not compare the bytes.</summary>
    public byte[]? ImagePage { get; }

    public ulong NextAddress { get; }

    /// <summary>Whether it has called <see cref="Speculation.Rare"/> lately. A loop that fills memory does so only on its first pass.</summary>
    public bool HasTakenRarePath => runsUntilTrusted > 0;

    /// <summary>Whether compiled code has paid for taking its rare paths to be rare.</summary>
    public bool DefeatsSpeculation { get; set; }

    /// <summary>The unit that starts some cells from its first.</summary>
    public ulong UnitAt(long offset) => new CellBuffer(Decoded.Instructions.Space, Bytes).Read(offset, Decoded.Instructions.UnitCells);

    /// <summary>The position of the effect that a history shows for it, or -1.</summary>
    public int Shown { get; }

    public void NoteRarePath() => runsUntilTrusted = RunsToTrust;

    public void NoteRun()
    {
        if (runsUntilTrusted > 0)
        {
            runsUntilTrusted--;
        }
    }

    private static bool IsWorthShowing(in Op op) => op.Kind switch
    {
        OpKind.Write => op.Register.Role is not (RegisterRole.Flag or RegisterRole.Hidden),
        OpKind.Store => !op.Space.IsHidden,
        _ => false,
    };
}

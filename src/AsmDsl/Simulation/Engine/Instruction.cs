using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>An instruction that is ready to run, with the memory contents that it was decoded from.</summary>
internal sealed class Instruction
{
    public Instruction(DecodedInstruction decoded, IrBlock block, byte[] bytes, byte[]? imagePage)
    {
        Decoded = decoded;
        Ops = block.Ops;
        Bytes = bytes;
        ImagePage = imagePage;
        NextAddress = decoded.NextAddress;
        Shown = Array.FindLastIndex(Ops, op => op.Kind switch
        {
            OpKind.Write => op.Register.Role is not (RegisterRole.Flag or RegisterRole.Hidden),
            OpKind.Store => !op.Space.IsHidden,
            _ => false,
        });
    }

    public DecodedInstruction Decoded { get; }

    public Op[] Ops { get; }

    public byte[] Bytes { get; }

    /// <summary>The image's page that it lies in unchanged, if any. A machine that still has that page need not compare the bytes.</summary>
    public byte[]? ImagePage { get; }

    public ulong NextAddress { get; }

    /// <summary>The position of the effect that a history shows for it, or -1.</summary>
    public int Shown { get; }
}

/// <summary>An address at which some machine has executed. Threads update it without locks: a lost update costs only time.</summary>
internal sealed class Site(ulong address, Instruction instruction)
{
    private const int MostTargets = 4;

    public ulong Address { get; } = address;

    /// <summary>The instruction that was here last time.</summary>
    public Instruction Instruction { get; set; } = instruction;

    /// <summary>Where a computed jump here has gone, as far as the first few places.</summary>
    public ulong[] Targets { get; private set; } = [];

    public void NoteTarget(ulong target)
    {
        var known = Targets;
        if (known.Length < MostTargets && Array.IndexOf(known, target) < 0)
        {
            Targets = [.. known, target];
        }
    }
}

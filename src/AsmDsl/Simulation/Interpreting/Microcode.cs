using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>An instruction in the form that is quickest to interpret. Its own operands are read after its operations have run.</summary>
internal sealed class Microcode(Site site, Instruction instruction)
{
    // Fields, as in MicroOp. Those of the instruction are copied, to save a load at each step.
    public readonly Site Site = site;
    public readonly Instruction Instruction = instruction;
    public readonly ulong Address = site.Address;
    public readonly ulong NextAddress = instruction.NextAddress;
    public readonly CodeBits Bits = new(instruction.Decoded.Instructions.Space, site.Address, instruction.Bytes, instruction.ImagePage);

    public MicroOp? First;

    /// <summary>The manner of its jump, if it has one.</summary>
    public Transfer? Transfer;
    public Operand Jumps;
    public Operand Target;
    public bool IsTargetComputed;

    public bool MayAnnul;
    public Operand Annuls;

    // What the history keeps: see RecentInstruction.
    public bool AlwaysShowsWrite;
    public Operand HadEffect;
    public Operand EffectValue;
    public Operand EffectAddress;

    // The first two instructions that have run after it. They are only hints, which threads set without a lock.
    public Microcode? Follower;
    public Microcode? OtherFollower;
}

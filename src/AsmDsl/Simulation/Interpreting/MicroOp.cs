using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>One operation of microcode: <c>Result = (Kind(A, B, C) ^ Flip) &amp; Mask</c>.</summary>
/// <remarks>
/// The kinds mean what they do in the IR, but for these:
/// <list type="bullet">
/// <item><see cref="OpKind.Resize"/> is any move.</item>
/// <item>A load or store is at A + B, and its target is an <see cref="AccessShape"/>. A store writes C, and gives its address.</item>
/// <item><see cref="OpKind.Write"/> compares A with B, and sets the <see cref="FlagWrites"/> that are its target.</item>
/// <item>A call with no target is that of <see cref="Speculation.Rare"/>.</item>
/// </list>
/// </remarks>
internal sealed class MicroOp
{
    // Fields, so that the loop reads an operand where it lies, and has nothing to call before the JIT has optimised it.
    public OpKind Kind;
    public Operand A;
    public Operand B;
    public Operand C;
    public Operand Result;
    public ulong Flip;
    public ulong Mask;

    /// <summary>The number of bits above the sign bit of A.</summary>
    public int SpareBits;

    public object? Target;

    /// <summary>Whether its result is a guard. If that is zero, <see cref="AfterGuarded"/> comes next.</summary>
    public bool IsTest;

    public MicroOp? Next;
    public MicroOp? AfterGuarded;
}

using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>A value or an effect on its way to being a <see cref="MicroOp"/>, whose fields say what these mean.</summary>
internal sealed class Computation(OpKind kind, ulong mask)
{
    public OpKind Kind { get; } = kind;

    /// <summary>No other bit of the value is ever set.</summary>
    public ulong Mask { get; } = mask;

    public ulong Flip { get; init; }

    /// <summary>A, B and C, as far as it has them.</summary>
    public Computation[] Operands { get; init; } = [];

    public int SpareBits { get; init; }

    /// <summary>The value of a constant.</summary>
    public ulong Immediate { get; init; }

    public object? Target { get; init; }

    /// <summary>For an effect: it happens only if this is not zero.</summary>
    public Computation? Guard { get; init; }

    /// <summary>The number of its uses for which no microcode has been written yet.</summary>
    public int Uses { get; set; }

    /// <summary>Where its value is, once it has one.</summary>
    public Operand? Place { get; set; }

    /// <summary>The register that its value is in, if it is in one.</summary>
    public Register? Home { get; set; }

    public bool IsZero => Kind == OpKind.Constant && Immediate == 0;

    /// <summary>Whether it is arithmetic that costs about as much to do again as to move.</summary>
    public bool IsArithmetic => Kind is (> OpKind.Constant and < OpKind.Intrinsic) or OpKind.IntegerEqual or OpKind.IntegerLess;

    /// <summary>The same arithmetic, with other bits flipped or kept.</summary>
    public Computation With(ulong flip, ulong kept) => new(Kind, kept) { Flip = flip, Operands = Operands, SpareBits = SpareBits };

    public bool HasOperands(Computation a, Computation b) => Operands is [var first, var second] && first == a && second == b;

    public bool IsSameAs(Computation other)
    {
        var isSameOperation = Kind == other.Kind && Target == other.Target && SpareBits == other.SpareBits;
        var hasSameBits = Immediate == other.Immediate && Mask == other.Mask && Flip == other.Flip;
        return isSameOperation && hasSameBits && Operands.SequenceEqual(other.Operands);
    }

    /// <summary>Counts a use. The first makes its operands needed too.</summary>
    public void AddUse()
    {
        Uses++;
        if (Uses == 1 && Kind < OpKind.Read)
        {
            UseOperands();
        }
    }

    public void UseOperands()
    {
        Guard?.AddUse();
        foreach (var operand in Operands)
        {
            operand.AddUse();
        }
    }
}

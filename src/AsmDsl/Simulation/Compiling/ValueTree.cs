using System.Reflection.Emit;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// A pure IR value as a tree over constants and IL locals. Trees let a branch see through the flags to the comparison that set them,
/// so that the flags themselves are never computed.
/// </summary>
/// <remarks>A tree reads its locals when it is pushed, not when it is made. It is good only until one of them is assigned.</remarks>
internal sealed class ValueTree
{
    // Shared nodes can make a size exponential, so counting stops here.
    private const int LargestSize = 1 << 20;

    // Trees of this size are not compared node by node.
    private const int TooLargeToCompare = 32;

    private ValueTree(OpKind kind, int width, ValueTree? a = null, ValueTree? b = null, ValueTree? c = null)
    {
        Kind = kind;
        Width = width;
        A = a;
        B = b;
        C = c;
        Size = Math.Min(LargestSize, 1 + (a?.Size ?? 0) + (b?.Size ?? 0) + (c?.Size ?? 0));
    }

    /// <summary>The operation; <see cref="OpKind.Read"/> for a plain local or a <see cref="Register"/>.</summary>
    public OpKind Kind { get; }

    public int Width { get; }

    public ValueTree? A { get; }

    public ValueTree? B { get; }

    public ValueTree? C { get; }

    /// <summary>The value of a constant.</summary>
    public ulong Bits { get; private init; }

    public Intrinsic? Intrinsic { get; private init; }

    /// <summary>For a value that is read from its slot at each use: the register, which the region never writes.</summary>
    public Register? Register { get; private init; }

    /// <summary>The local that holds the value, once one does.</summary>
    public LocalBuilder? Local { get; set; }

    /// <summary>Whether it is an unbounded integer that is known to stand for itself, and so is no handle.</summary>
    public bool IsSmall
    {
        get => field || (IsConstant && IntegerPool.IsSmall(Bits));
        set;
    }

    /// <summary>The number of nodes, counting shared ones each time.</summary>
    public int Size { get; }

    public bool IsConstant => Kind == OpKind.Constant;

    public bool IsZero => IsConstant && Bits == 0;

    /// <summary>Whether IL holds it in a <c>long</c>, not an <c>int</c>.</summary>
    public bool IsLong => Width > 32;

    /// <summary>The condition that this one is the opposite of, if it is one.</summary>
    public ValueTree? Negated => this is { Kind: OpKind.Xor, Width: 1, B: { IsConstant: true, Bits: 1 } } ? A : null;

    public static ValueTree Constant(ulong bits, int width) => new(OpKind.Constant, width) { Bits = bits & Semantics.Bits.Mask(width) };

    public static ValueTree In(LocalBuilder local, int width) => new(OpKind.Read, width) { Local = local };

    public static ValueTree InSlot(Register register) => new(OpKind.Read, register.Width) { Register = register };

    public static ValueTree Not(ValueTree condition) => Of(OpKind.Xor, 1, condition, Constant(1, 1));

    /// <summary>Makes an operation, or something simpler that has the same value.</summary>
    public static ValueTree Of(OpKind kind, int width, ValueTree a, ValueTree? b = null, ValueTree? c = null, Intrinsic? intrinsic = null)
    {
        if (a.IsConstant && b is { IsConstant: false } && Identities.IsCommutative(kind))
        {
            return Of(kind, width, b, a);
        }

        return TreeFolding.Fold(kind, width, a, b, c) ?? new ValueTree(kind, width, a, b, c) { Intrinsic = intrinsic };
    }

    /// <summary>An operation on this value and a constant, in this value's width.</summary>
    public ValueTree With(OpKind kind, ulong constant) => Of(kind, Width, this, Constant(constant, Width));

    /// <summary>A comparison of this value with a constant.</summary>
    public ValueTree Compare(OpKind kind, ulong constant) => Of(kind, 1, this, Constant(constant, Width));

    public ValueTree Resize(int width) => Of(OpKind.Resize, width, this);

    /// <summary>The same tree with some of its nodes replaced. The operations are made afresh, and so have no local.</summary>
    public ValueTree Replace(Func<ValueTree, ValueTree?> replacement)
    {
        if (replacement(this) is { } replaced)
        {
            return replaced;
        }

        return A is null ? this : Of(Kind, Width, A.Replace(replacement), B?.Replace(replacement), C?.Replace(replacement), Intrinsic);
    }

    /// <summary>The same tree, which no longer relies on the temporaries that its operations have been kept in.</summary>
    public ValueTree Copy() => Replace(_ => null);

    /// <summary>Whether two trees are certain to have the same value.</summary>
    public bool IsSameAs(ValueTree? other)
    {
        if (this == other)
        {
            return true;
        }

        var isSameShape = other is not null && Kind == other.Kind && Width == other.Width && Size == other.Size;
        if (!isSameShape || Size >= TooLargeToCompare)
        {
            return false;
        }

        return Kind switch
        {
            OpKind.Read => Local == other!.Local && Register == other.Register,
            OpKind.Constant => Bits == other!.Bits,
            _ => Intrinsic == other!.Intrinsic && AreSame(A, other.A) && AreSame(B, other.B) && AreSame(C, other.C),
        };
    }

    private static bool AreSame(ValueTree? one, ValueTree? other) => one is null || one.IsSameAs(other);
}

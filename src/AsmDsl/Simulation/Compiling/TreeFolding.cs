using AsmDsl.Semantics;
using static AsmDsl.Simulation.Compiling.ValueTree;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Simplifies a <see cref="ValueTree"/>. Each rule gives null where it does not apply.</summary>
/// <remarks>
/// Constants are folded by <see cref="Arithmetic"/> and <see cref="Identities"/>, as they are in <see cref="Folding"/>. The rules that
/// are only here turn a test of flags back into one comparison. They need to look through the instruction that set the flags, which
/// the IR of a single instruction cannot.
/// </remarks>
internal static class TreeFolding
{
    private const int LargestPacked = 200;

    /// <summary>Simplifies an operation. If its operands can change places, a lone constant must be on the right.</summary>
    public static ValueTree? Fold(OpKind kind, int width, ValueTree a, ValueTree? b, ValueTree? c)
    {
        if (kind == OpKind.Intrinsic)
        {
            return null;
        }

        if (kind == OpKind.Select)
        {
            var chosen = a.IsZero ? c : b;
            return a.IsConstant ? chosen : null;
        }

        if (a.IsConstant && b is null or { IsConstant: true })
        {
            return Constant(Arithmetic.Evaluate(kind, width, a.Width, a.Bits, b?.Bits ?? 0), width);
        }

        if (b is null)
        {
            return kind == OpKind.Resize && width == 1 ? BitOf(a, 0) : null;
        }

        return ApplyIdentity(kind, width, a, b) ?? (width == 1 ? FoldCondition(kind, a, b) : null);
    }

    /// <summary>Picks one bit out of conditions that have been packed together, as a floating-point comparison's are.</summary>
    private static ValueTree? BitOf(ValueTree tree, int bit) => tree switch
    {
        _ when bit < 0 || bit >= tree.Width => Constant(0, 1),
        { Width: 1 } => tree,
        { IsConstant: true } => Constant(tree.Bits >> bit, 1),
        { Size: > LargestPacked } or { Width: Bits.Unbounded } => null,
        { Kind: OpKind.Resize } => BitOf(tree.A!, bit),
        { Kind: OpKind.ShiftLeft, B: { IsConstant: true, Bits: < 64 } count } => BitOf(tree.A!, bit - (int)count.Bits),
        { Kind: OpKind.ShiftRight, B: { IsConstant: true, Bits: < 64 } count } => BitOf(tree.A!, bit + (int)count.Bits),
        { Kind: OpKind.Or } when BitOf(tree.A!, bit) is { } left && BitOf(tree.B!, bit) is { } right => Of(OpKind.Or, 1, left, right),
        _ => null,
    };

    private static ValueTree? ApplyIdentity(OpKind kind, int width, ValueTree a, ValueTree b)
    {
        var identity = b.IsConstant ? Identities.WithConstant(kind, b.IsZero, b.Bits == Bits.Mask(b.Width)) : Identity.None;
        return identity switch
        {
            Identity.Left => a,
            Identity.Right => b,
            Identity.Zero => Constant(0, width),
            _ => null,
        };
    }

    private static ValueTree? FoldCondition(OpKind kind, ValueTree a, ValueTree b) => kind switch
    {
        // Negations move outwards, where they cancel or become the sense of a branch.
        OpKind.Xor when b.IsConstant => a.Negated,
        OpKind.Xor when a.Negated is { } plain => Not(Of(OpKind.Xor, 1, plain, b)),
        OpKind.Xor when b.Negated is { } plain => Not(Of(OpKind.Xor, 1, a, plain)),
        OpKind.And when a.Negated is { } left && b.Negated is { } right => Not(Of(OpKind.Or, 1, left, right)),
        OpKind.Equal when a.Width == 1 => Not(Of(OpKind.Xor, 1, a, b)),

        OpKind.Xor => Cancel(a, b) ?? Cancel(b, a),
        OpKind.And => JoinBounds(a, b),
        OpKind.Or => JoinComparisons(a, b) ?? JoinComparisons(b, a),
        OpKind.Equal when a is { Kind: OpKind.Subtract, Local: null } && b.IsZero => Of(OpKind.Equal, 1, a.A!, a.B),
        _ => null,
    };

    /// <summary>Makes y of <c>x ^ (x ^ y)</c>. That is how "negative xor overflow" becomes a signed comparison.</summary>
    private static ValueTree? Cancel(ValueTree once, ValueTree pair) => pair.Kind switch
    {
        OpKind.Xor when once.IsSameAs(pair.A) => pair.B,
        OpKind.Xor when once.IsSameAs(pair.B) => pair.A,
        _ => null,
    };

    /// <summary>Makes one unsigned comparison of "not negative, and less than a constant".</summary>
    private static ValueTree? JoinBounds(ValueTree lower, ValueTree upper)
    {
        if (lower.Negated is not { Kind: OpKind.LessSigned, A: { } value, B.IsZero: true }
            || upper is not { Kind: OpKind.LessSigned, B: { IsConstant: true } limit })
        {
            return null;
        }

        var isRange = upper.A!.IsSameAs(value) && Bits.SignExtend(limit.Bits, limit.Width) >= 0;
        return isRange ? Of(OpKind.LessUnsigned, 1, upper.A, limit) : null;
    }

    /// <summary>Makes one comparison of "less or equal", and of "less or greater".</summary>
    private static ValueTree? JoinComparisons(ValueTree less, ValueTree other)
    {
        if (less is not { Kind: OpKind.LessSigned or OpKind.LessUnsigned, A: { } x, B: { } y })
        {
            return null;
        }

        var isInOrder = x.IsSameAs(other.A) && y.IsSameAs(other.B);
        var isSwapped = x.IsSameAs(other.B) && y.IsSameAs(other.A);
        if (other.Kind == OpKind.Equal && (isInOrder || isSwapped))
        {
            return Not(Of(less.Kind, 1, y, x));
        }

        return other.Kind == less.Kind && isSwapped ? Not(Of(OpKind.Equal, 1, x, y)) : null;
    }
}

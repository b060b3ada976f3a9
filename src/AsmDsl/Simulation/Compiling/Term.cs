using System.Reflection.Emit;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// A pure IR value as a tree over constants and IL locals. Trees let a branch see through the condition codes to the comparison that
/// set them, so that the codes themselves are never computed.
/// </summary>
internal sealed class Term
{
    private Term(OpKind kind, int width, Term? a = null, Term? b = null, Term? c = null)
    {
        (Kind, Width, A, B, C) = (kind, width, a, b, c);
        Size = Math.Min(1 << 20, 1 + (a?.Size ?? 0) + (b?.Size ?? 0) + (c?.Size ?? 0));
    }

    /// <summary>The operation; <see cref="OpKind.Read"/> for a plain local.</summary>
    public OpKind Kind { get; }

    public int Width { get; }

    public Term? A { get; }

    public Term? B { get; }

    public Term? C { get; }

    public ulong Bits { get; private init; }

    public Intrinsic? Intrinsic { get; private init; }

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

    public bool IsLong => Width > 32;

    /// <summary>The condition that this one is the opposite of, if it is one.</summary>
    public Term? Negated => Kind == OpKind.Xor && Width == 1 && B is { IsConstant: true, Bits: 1 } ? A : null;

    public static Term Constant(ulong bits, int width) => new(OpKind.Constant, width) { Bits = bits & Semantics.Bits.Mask(width) };

    public static Term In(LocalBuilder local, int width) => new(OpKind.Read, width) { Local = local };

    public static Term Not(Term condition) => Of(OpKind.Xor, 1, condition, Constant(1, 1));

    public static Term Of(OpKind kind, int width, Term a, Term? b = null, Term? c = null, Intrinsic? intrinsic = null)
    {
        if (a.IsConstant && kind == OpKind.Select)
        {
            return a.Bits != 0 ? b! : c!;
        }

        if (a.IsConstant && b is null or { IsConstant: true } && kind < OpKind.Select)
        {
            return Constant(Arithmetic.Evaluate(kind, width, a.Width, a.Bits, b?.Bits ?? 0), width);
        }

        if (kind is OpKind.Or or OpKind.Xor or OpKind.And && (a is { IsConstant: true, Bits: 0 } || b is { IsConstant: true, Bits: 0 }))
        {
            return kind == OpKind.And ? Constant(0, width) : a is { IsConstant: true, Bits: 0 } ? b! : a;
        }

        return (width == 1 && b is not null ? SimplifyCondition(kind, a, b) : null) ?? new Term(kind, width, a, b, c) { Intrinsic = intrinsic };
    }

    /// <summary>The same tree with some of its nodes replaced.</summary>
    public Term Replace(Func<Term, Term?> replacement) =>
        replacement(this) ?? (A is null ? this : Of(Kind, Width, A.Replace(replacement), B?.Replace(replacement), C?.Replace(replacement), Intrinsic));

    public bool IsSameAs(Term? other) => this == other || (other is not null && Kind == other.Kind && Width == other.Width && Size == other.Size && Size < 32
        && (Kind == OpKind.Read ? Local == other.Local : Bits == other.Bits && Intrinsic == other.Intrinsic)
        && (A?.IsSameAs(other.A) ?? true) && (B?.IsSameAs(other.B) ?? true) && (C?.IsSameAs(other.C) ?? true));

    private static Term? SimplifyCondition(OpKind kind, Term a, Term b) => kind switch
    {
        OpKind.And or OpKind.Or or OpKind.Xor when a.IsConstant => Of(kind, 1, b, a),
        OpKind.And when b.IsConstant => b.Bits == 0 ? b : a,
        OpKind.Or when b.IsConstant => b.Bits == 0 ? a : b,
        OpKind.Xor when b.IsConstant => b.Bits == 0 ? a : a.Negated,
        OpKind.Xor when a.Negated is { } plain => Not(Of(OpKind.Xor, 1, plain, b)),
        OpKind.Xor when b.Negated is { } plain => Not(Of(OpKind.Xor, 1, a, plain)),
        OpKind.Xor => Cancel(a, b) ?? Cancel(b, a),
        OpKind.And when a.Negated is { } left && b.Negated is { } right => Not(Of(OpKind.Or, 1, left, right)),
        OpKind.And => JoinBounds(a, b),
        OpKind.Or => JoinComparisons(a, b) ?? JoinComparisons(b, a),
        OpKind.Equal when a.Width == 1 => Not(Of(OpKind.Xor, 1, a, b)),
        OpKind.Equal when a is { Kind: OpKind.Subtract, Local: null } && b is { IsConstant: true, Bits: 0 } => Of(OpKind.Equal, 1, a.A!, a.B),
        _ => null,
    };

    private static Term? Cancel(Term once, Term pair) =>
        pair.Kind != OpKind.Xor ? null : once.IsSameAs(pair.A) ? pair.B : once.IsSameAs(pair.B) ? pair.A : null;

    /// <summary>Makes one comparison of "not negative and less than a constant".</summary>
    private static Term? JoinBounds(Term lower, Term upper) =>
        lower.Negated is { Kind: OpKind.LessSigned, B: { IsConstant: true, Bits: 0 } } negative
        && upper is { Kind: OpKind.LessSigned, B: { IsConstant: true } limit } && upper.A!.IsSameAs(negative.A) && Semantics.Bits.SignExtend(limit.Bits, limit.Width) >= 0
            ? Of(OpKind.LessUnsigned, 1, upper.A, limit)
            : null;

    /// <summary>Makes one comparison of "less or equal" and of "less or greater".</summary>
    private static Term? JoinComparisons(Term less, Term other)
    {
        if (less.Kind is not (OpKind.LessSigned or OpKind.LessUnsigned) || (other.Kind != OpKind.Equal && other.Kind != less.Kind))
        {
            return null;
        }

        var isSwapped = less.A!.IsSameAs(other.B) && less.B!.IsSameAs(other.A);
        return other.Kind != OpKind.Equal ? (isSwapped ? Not(Of(OpKind.Equal, 1, less.A, less.B)) : null)
            : isSwapped || (less.A.IsSameAs(other.A) && less.B!.IsSameAs(other.B)) ? Not(Of(less.Kind, 1, less.B!, less.A))
            : null;
    }
}

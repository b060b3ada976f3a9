using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Verification.Terms;

/// <summary>Finds a simpler term for an operation. Each method gives null if there is none.</summary>
/// <remarks>
/// The IR's own <see cref="Identities"/> come first, and that class says why the rest cannot be shared. The other rules let a value
/// that is cut into cells and joined again, or tested through a status word, come out as the term that went in. So most addresses
/// and many conditions are settled without a solver.
/// </remarks>
internal static class TermSimplifier
{
    public static Term? Simplify(TermKind kind, int width, Term a, Term? b, Term? c, int lowBit)
    {
        if (kind == TermKind.Select)
        {
            return Select(a, b!, c!);
        }

        if (a.IsConstant && (b is null || b.IsConstant))
        {
            return a.Pool.Constant(Evaluate(kind, width, a, b, lowBit), width);
        }

        return kind switch
        {
            TermKind.Not => a.Kind == TermKind.Not ? a.A : null,
            TermKind.Slice => Slice(a, lowBit, width),
            TermKind.Concat => Concat(a, b!),
            TermKind.SignExtend or TermKind.ToInteger or TermKind.ToBits => null,
            _ => Binary(kind, width, a, b!),
        };
    }

    /// <summary>The operation of the IR that has the same identities, if any has.</summary>
    private static OpKind? AsOpKind(TermKind kind) => kind switch
    {
        TermKind.Add => OpKind.Add,
        TermKind.Subtract => OpKind.Subtract,
        TermKind.Multiply => OpKind.Multiply,
        TermKind.And => OpKind.And,
        TermKind.Or => OpKind.Or,
        TermKind.Xor => OpKind.Xor,
        TermKind.ShiftLeft => OpKind.ShiftLeft,
        TermKind.ShiftRight => OpKind.ShiftRight,
        TermKind.ShiftRightSigned => OpKind.ShiftRightSigned,
        TermKind.Equal => OpKind.Equal,
        TermKind.LessUnsigned => OpKind.LessUnsigned,
        TermKind.LessSigned => OpKind.LessSigned,
        _ => null,
    };

    private static BigInteger Signed(Term constant)
    {
        var hasSignBit = !constant.IsUnbounded && !(constant.Value >> (constant.Width - 1)).IsZero;
        return hasSignBit ? constant.Value - (BigInteger.One << constant.Width) : constant.Value;
    }

    private static bool IsAllOnes(Term constant) => !constant.IsUnbounded && constant.Value == TermPool.Ones(constant.Width);

    private static BigInteger Evaluate(TermKind kind, int width, Term a, Term? b, int lowBit)
    {
        var x = a.Value;
        var y = b?.Value ?? 0;
        return kind switch
        {
            TermKind.Add => x + y,
            TermKind.Subtract => x - y,
            TermKind.Multiply => x * y,
            >= TermKind.DivideUnsigned and <= TermKind.DivideEuclidean when y.IsZero => 0,
            TermKind.DivideUnsigned => x / y,
            TermKind.DivideSigned => Signed(a) / Signed(b!),
            TermKind.RemainderUnsigned => x % y,
            TermKind.RemainderSigned => Signed(a) % Signed(b!),
            TermKind.DivideEuclidean => (x / y) - ((x % y).Sign < 0 ? y.Sign : 0),
            TermKind.And => x & y,
            TermKind.Or => x | y,
            TermKind.Xor => x ^ y,
            TermKind.Not => ~x,
            TermKind.ShiftLeft => x << (int)BigInteger.Min(y, width),
            TermKind.ShiftRight => x >> (int)BigInteger.Min(y, width),
            TermKind.ShiftRightSigned => Signed(a) >> (int)BigInteger.Min(y, width),
            TermKind.Equal => x == y ? 1 : 0,
            TermKind.LessUnsigned => x < y ? 1 : 0,
            TermKind.LessSigned => Signed(a) < Signed(b!) ? 1 : 0,
            TermKind.Slice => x >> lowBit,
            TermKind.Concat => (x << b!.Width) | y,
            TermKind.SignExtend => Signed(a),
            _ => x,
        };
    }

    private static Term? Select(Term condition, Term whenSet, Term whenClear)
    {
        if (condition.IsTrue || whenSet == whenClear)
        {
            return whenSet;
        }

        if (condition.IsFalse)
        {
            return whenClear;
        }

        if (condition.Kind == TermKind.Not)
        {
            return condition.A!.Select(whenClear, whenSet);
        }

        if (whenSet is { Width: 1, IsConstant: true } && whenClear.IsConstant)
        {
            return whenSet.IsTrue ? condition : !condition;
        }

        return null;
    }

    private static Term? Slice(Term whole, int lowBit, int width) => whole.Kind switch
    {
        _ when width == whole.Width => whole,
        TermKind.Slice => whole.A!.Slice(lowBit + (int)whole.Value, width),
        TermKind.Concat when lowBit >= whole.B!.Width => whole.A!.Slice(lowBit - whole.B.Width, width),
        TermKind.Concat when lowBit + width <= whole.B!.Width => whole.B.Slice(lowBit, width),
        TermKind.SignExtend when lowBit + width <= whole.A!.Width => whole.A.Slice(lowBit, width),
        _ when IsChoiceOfConstants(whole) => whole.A!.Select(whole.B!.Slice(lowBit, width), whole.C!.Slice(lowBit, width)),
        _ => null,
    };

    private static Term? Concat(Term high, Term low)
    {
        // Paths are joined cell by cell, and this puts a word together again.
        if (high.Kind == TermKind.Select && low.Kind == TermKind.Select && high.A == low.A)
        {
            return high.A!.Select(high.B!.Concat(low.B!), high.C!.Concat(low.C!));
        }

        var areSlicesOfOneTerm = high.Kind == TermKind.Slice && low.Kind == TermKind.Slice && high.A == low.A;
        return areSlicesOfOneTerm && high.Value == low.Value + low.Width ? high.A!.Slice((int)low.Value, high.Width + low.Width) : null;
    }

    private static Term? Binary(TermKind kind, int width, Term a, Term b)
    {
        if (AsOpKind(kind) is not { } operation)
        {
            return null;
        }

        if (a.IsConstant && Identities.IsCommutative(operation))
        {
            return b.Apply(kind, a);
        }

        return IdentityOf(operation, a, b) switch
        {
            Identity.Left => a,
            Identity.Right => b,
            Identity.Zero => a.Pool.Constant(0, width),
            _ when b.IsConstant => WithConstant(kind, a, b),
            _ when a == b => WithItself(kind, a),
            _ when kind == TermKind.Xor => Cancel(a, b) ?? Cancel(b, a),
            _ => WithOpposite(kind, a, b),
        };
    }

    private static Identity IdentityOf(OpKind operation, Term a, Term b)
    {
        if (b.IsConstant)
        {
            return Identities.WithConstant(operation, b.Value.IsZero, IsAllOnes(b));
        }

        return a == b ? Identities.WithItself(operation) : Identity.None;
    }

    private static Term? WithConstant(TermKind kind, Term a, Term b)
    {
        var shift = (int)BigInteger.Clamp(b.Value, 0, a.Width);
        return kind switch
        {
            _ when IsChoiceOfConstants(a) => a.A!.Select(a.B!.Apply(kind, b), a.C!.Apply(kind, b)),
            TermKind.Multiply when b.Value.IsOne => a,
            TermKind.Xor when IsAllOnes(b) => !a,
            TermKind.Subtract => a + -b,
            TermKind.Add when a is { Kind: TermKind.Add, B.IsConstant: true } => a.A! + (a.B + b),
            TermKind.ShiftLeft or TermKind.ShiftRight when shift == a.Width => a.Like(0),
            TermKind.ShiftLeft => a.Slice(0, a.Width - shift).Concat(a.Pool.Constant(0, shift)),
            TermKind.ShiftRight => a.Slice(shift, a.Width - shift).Resize(a.Width),
            TermKind.Equal => EqualToConstant(a, b),
            _ => null,
        };
    }

    private static Term? EqualToConstant(Term a, Term constant) => a switch
    {
        { Width: 1 } => constant.IsFalse ? !a : a,
        { Kind: TermKind.Concat, A: { } high, B: { } low } when high.IsConstant || low.IsConstant =>
            high.Is(constant.Slice(low.Width, high.Width)) & low.Is(constant.Slice(0, low.Width)),
        { Kind: TermKind.Subtract } when constant.IsFalse => a.A!.Is(a.B!),
        _ => null,
    };

    private static bool IsChoiceOfConstants(Term term) => term is { Kind: TermKind.Select, B.IsConstant: true, C.IsConstant: true };

    /// <summary>The xor of a term with one that has it xored in. A signed branch tests its flags so.</summary>
    private static Term? Cancel(Term both, Term one) => both switch
    {
        { Kind: TermKind.Xor } when both.A == one => both.B,
        { Kind: TermKind.Xor } when both.B == one => both.A,
        _ => null,
    };

    private static Term? WithItself(TermKind kind, Term a) => kind switch
    {
        TermKind.And or TermKind.Or => a,
        TermKind.Equal => a.Pool.True,
        TermKind.LessSigned or TermKind.LessUnsigned => a.Pool.False,
        _ => null,
    };

    private static Term? WithOpposite(TermKind kind, Term a, Term b)
    {
        var areOpposite = (a.Kind == TermKind.Not && a.A == b) || (b.Kind == TermKind.Not && b.A == a);
        return kind switch
        {
            TermKind.And when areOpposite => a.Like(0),
            TermKind.Or when areOpposite => a.Like(-1),
            _ => null,
        };
    }
}

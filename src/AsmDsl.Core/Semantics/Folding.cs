namespace AsmDsl.Semantics;

/// <summary>Makes pure operations, leaving out those whose result is plain from their operands.</summary>
internal static class Folding
{
    public static Value Binary(OpKind kind, Value a, Value b)
    {
        var operandWidth = a.Width != 0 ? a.Width : b.Width;
        if (operandWidth == 0)
        {
            throw new InvalidOperationException("Neither operand has a width.");
        }

        a = a.Typed(operandWidth);
        b = b.Typed(operandWidth);
        var width = kind is OpKind.Equal or OpKind.LessSigned or OpKind.LessUnsigned ? 1 : operandWidth;
        if (operandWidth == Bits.Unbounded)
        {
            return Integer(kind, width, a, b);
        }

        if (a.IsConstant && b.IsConstant)
        {
            return Value.Of(Arithmetic.Evaluate(kind, width, operandWidth, a.Constant, b.Constant), width);
        }

        if (a.IsConstant && Identities.IsCommutative(kind))
        {
            (a, b) = (b, a);
        }

        return IdentityOf(kind, a, b) switch
        {
            Identity.Left => a,
            Identity.Right => b,
            Identity.Zero => Value.Of(0, width),
            _ => (a.Builder ?? b.Builder)!.Pure(kind, width, a, b),
        };
    }

    public static Value Shift(OpKind kind, Value a, Value count)
    {
        count = count.Width == 0 ? count.Typed(32) : count;
        if (count is { IsConstant: true, Constant: 0 } || a is { IsConstant: true, Constant: 0 })
        {
            return a;
        }

        if (a.Width == 0)
        {
            throw new InvalidOperationException("The value to shift has no width.");
        }

        return a.IsConstant && count.IsConstant
            ? Value.Of(Arithmetic.Evaluate(kind, a.Width, a.Width, a.Constant, count.Constant), a.Width)
            : (a.Builder ?? count.Builder)!.Pure(kind, a.Width, a, count);
    }

    public static Value Convert(OpKind kind, Value a, int width)
    {
        if (a.Width == width || a.Width == 0)
        {
            return a.Typed(width);
        }

        return a.IsConstant
            ? Value.Of(Arithmetic.Evaluate(kind, width, a.Width, a.Constant, 0), width)
            : a.Builder!.Pure(width < a.Width ? OpKind.Resize : kind, width, a);
    }

    public static Value Select(Value condition, Value whenSet, Value whenClear)
    {
        var width = Math.Max(whenSet.Width, whenClear.Width);
        if (width == 0)
        {
            throw new InvalidOperationException("Neither choice has a width.");
        }

        condition = condition.Typed(1);
        whenSet = whenSet.Typed(width);
        whenClear = whenClear.Typed(width);
        if (condition.IsConstant)
        {
            return condition.Constant != 0 ? whenSet : whenClear;
        }

        return condition.Builder!.Pure(OpKind.Select, width, condition, whenSet, whenClear);
    }

    public static Value Apply(Intrinsic function, int width, Value a, Value b, Value c)
    {
        var builder = a.Builder ?? b.Builder ?? c.Builder;
        return builder is null
            ? Value.Of(function.Apply(a.Constant, b.Constant, c.Constant), width)
            : builder.Pure(OpKind.Intrinsic, width, a, b, c, function);
    }

    /// <summary>Makes a pure operation of another block again, from its operands' values. Null for a kind that is never folded.</summary>
    public static Value? Refold(in Op op, Value[] values) => op.Kind switch
    {
        OpKind.Constant or >= OpKind.Intrinsic => default(Value?),
        OpKind.ShiftLeft or OpKind.ShiftRight or OpKind.ShiftRightSigned => Shift(op.Kind, values[op.A], values[op.B]),
        OpKind.Resize or OpKind.SignExtend => Convert(op.Kind, values[op.A], op.Width),
        OpKind.Select => Select(values[op.A], values[op.B], values[op.C]),
        _ => Binary(op.Kind, values[op.A], values[op.B]),
    };

    private static Identity IdentityOf(OpKind kind, Value a, Value b)
    {
        if (b.IsConstant)
        {
            return Identities.WithConstant(kind, isZero: b.Constant == 0, isAllOnes: b.Constant == Bits.Mask(b.Width));
        }

        var isSameValue = !a.IsConstant && a.Index == b.Index;
        return isSameValue ? Identities.WithItself(kind) : Identity.None;
    }

    private static Value Integer(OpKind kind, int width, Value a, Value b)
    {
        var integerKind = kind switch
        {
            OpKind.Add => OpKind.IntegerAdd,
            OpKind.Subtract => OpKind.IntegerSubtract,
            OpKind.Multiply => OpKind.IntegerMultiply,
            OpKind.DivideSigned => OpKind.IntegerDivide,
            OpKind.Equal => OpKind.IntegerEqual,
            OpKind.LessSigned => OpKind.IntegerLess,
            _ => throw new InvalidOperationException($"{kind} has no meaning for unbounded integers."),
        };
        if (a.IsConstant && b.IsConstant)
        {
            if (Arithmetic.EvaluateSmall(integerKind, a.Constant, b.Constant) is { } result)
            {
                return Value.Of(result, width);
            }

            // A handle keeps the sign of its value and lies beyond every small one, so comparing the two needs no pool.
            var isComparison = width == 1;
            if (isComparison && (IntegerPool.IsSmall(a.Constant) || IntegerPool.IsSmall(b.Constant)))
            {
                return Value.Of(Arithmetic.Evaluate(kind, 1, 64, a.Constant, b.Constant), 1);
            }
        }

        var builder = a.Builder ?? b.Builder ?? throw new InvalidOperationException("Large constants cannot be combined without a pool.");
        return builder.Pure(integerKind, width, a, b);
    }
}

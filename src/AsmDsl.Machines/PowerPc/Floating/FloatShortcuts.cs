using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The <see cref="Intrinsic.Shortcut"/> of each of <see cref="QuickFloat"/>'s results.</summary>
internal static class FloatShortcuts
{
    // The bits of a double that a single has no room for.
    private const long BeyondSingle = (1L << 29) - 1;

    public static Value? Result(IShortcutBuilder host, Value a, Value b, Value code)
    {
        var task = (FloatTask)(code.Constant & ~QuickFloat.Single);
        switch (task)
        {
            case <= FloatTask.SquareRoot:
                // The first tasks are numbered as the operations are. A double has enough bits that rounding it again does no harm.
                var result = host.Apply((FloatOperation)task, a, b);
                return code.Constant >= QuickFloat.Single ? RoundFromSingles(host, result, a | b) : result;
            case FloatTask.Round:
                return host.Convert(host.Convert(a));
            case FloatTask.Truncate:
                return host.Truncate(a).SignExtend(64);
            case FloatTask.CompareUnordered or FloatTask.CompareOrdered:
                var order = host.Compare(a, b);
                return Value.Concat(order.IsLess, order.IsGreater, order.IsEqual, Value.False);
            default:
                return default;
        }
    }

    public static Value? MultiplyAdd(IShortcutBuilder host, Value a, Value b, Value c) => host.MultiplyAdd(a, c, addend: b);

    public static Value? SingleMultiplyAdd(IShortcutBuilder host, Value a, Value b, Value c) =>
        host.Convert(host.MultiplyAdd(AsSingle(host, a), AsSingle(host, c), addend: AsSingle(host, b)));

    /// <summary>The single that a double must be equal to.</summary>
    public static Value AsSingle(IShortcutBuilder host, Value number)
    {
        host.Require((number & BeyondSingle).IsZero);
        return host.Convert(number);
    }

    private static Value RoundFromSingles(IShortcutBuilder host, Value result, Value operandBits)
    {
        host.Require((operandBits & BeyondSingle).IsZero);
        return host.Convert(host.Convert(result));
    }
}

namespace AsmDsl.Semantics;

/// <summary>
/// IEEE 754 arithmetic for an instruction's meaning. A 32-bit value is a single and a 64-bit one a double.
/// A mode is a <see cref="Rounding"/>.
/// </summary>
internal static class Ieee
{
    private const int ExceptionBits = 5;

    // By FloatOperation.
    private static readonly Intrinsic[] Singles = Operations(
        HostFloat.AddSingle, HostFloat.SubtractSingle, HostFloat.MultiplySingle, HostFloat.DivideSingle, HostFloat.RootSingle);

    private static readonly Intrinsic[] Doubles = Operations(
        HostFloat.AddDouble, HostFloat.SubtractDouble, HostFloat.MultiplyDouble, HostFloat.DivideDouble, HostFloat.RootDouble);

    private static readonly Intrinsic[] DoublesRaise =
    [
        Of(HostFloat.AddDoubleRaises), Of(HostFloat.SubtractDoubleRaises), Of(HostFloat.MultiplyDoubleRaises),
        Of(HostFloat.DivideDoubleRaises), Of(HostFloat.RootDoubleRaises),
    ];

    private static readonly Intrinsic CompareSingle = Of(HostFloat.CompareSingle) with { Shortcut = Relation };
    private static readonly Intrinsic CompareDouble = Of(HostFloat.CompareDouble) with { Shortcut = Relation };
    private static readonly Intrinsic Widen = InModeZero(HostFloat.Widen, (host, a, _) => host.Convert(a));
    private static readonly Intrinsic Narrow = InModeZero(HostFloat.Narrow, (host, a, _) => host.Convert(a));
    private static readonly Intrinsic DoubleToInteger = Of(HostFloat.DoubleToInteger) with { Shortcut = Truncation };
    private static readonly Intrinsic IntegerToSingle =
        InModeZero(HostFloat.IntegerToSingle, (host, a, _) => host.FromInteger(a.SignExtend(64), 32));

    private static readonly Intrinsic IntegerToDouble =
        InModeZero(HostFloat.IntegerToDouble, (host, a, _) => host.FromInteger(a.SignExtend(64), 64));

    public static FloatValue Apply(FloatOperation operation, Value a, Value b, Value mode)
    {
        if (a.Width == 32)
        {
            return Packed(Singles[(int)operation], 32, a, b, mode);
        }

        var bits = Value.Apply(Doubles[(int)operation], 64, a, b, mode);
        var raised = Value.Apply(DoublesRaise[(int)operation], ExceptionBits, a, b, mode);
        return new(bits, raised);
    }

    /// <summary>Gives a two-bit <see cref="FloatRelation"/>. With <paramref name="signals"/>, a quiet NaN is invalid too.</summary>
    public static FloatValue Compare(Value a, Value b, bool signals) =>
        Packed(a.Width == 32 ? CompareSingle : CompareDouble, 2, a, b, signals ? 1 : 0);

    /// <summary>A single as a double, or a double as a single.</summary>
    public static FloatValue Convert(Value a, Value mode) =>
        a.Width == 32 ? new(Value.Apply(Widen, 64, a), Compare(a, a, signals: false).Raised) : Packed(Narrow, 32, a, 0, mode);

    /// <summary>A signed 32-bit integer as a number of the given width.</summary>
    public static FloatValue FromInteger(Value a, int width, Value mode) =>
        width == 32 ? Packed(IntegerToSingle, 32, a, 0, mode) : new(Value.Apply(IntegerToDouble, 64, a), Value.Of(0, ExceptionBits));

    /// <summary>See <see cref="SoftFloat.ToInteger"/>.</summary>
    public static FloatValue ToInteger(Value a, Value mode)
    {
        var asDouble = a.Width == 32 ? Value.Apply(Widen, 64, a) : a;
        return Packed(DoubleToInteger, 32, asDouble, 0, mode);
    }

    public static Intrinsic Of(Func<ulong, ulong, ulong, ulong> function) => new("floating-point arithmetic", function);

    /// <summary>An intrinsic with a shortcut from its first two operands, which serves where the third is zero.</summary>
    public static Intrinsic InModeZero(Func<ulong, ulong, ulong, ulong> function, Func<IShortcutBuilder, Value, Value, Value> shortcut)
    {
        return Of(function) with { Shortcut = Guarded };

        Value? Guarded(IShortcutBuilder host, Value a, Value b, Value mode)
        {
            host.Require(mode.IsZero);
            return shortcut(host, a, b);
        }
    }

    /// <summary>The intrinsics for functions of two operands and a mode, by <see cref="FloatOperation"/>.</summary>
    public static Intrinsic[] Operations(params Func<ulong, ulong, ulong, ulong>[] functions)
    {
        var intrinsics = new Intrinsic[functions.Length];
        for (var i = 0; i < functions.Length; i++)
        {
            var operation = (FloatOperation)i;
            intrinsics[i] = InModeZero(functions[i], (host, a, b) => host.Apply(operation, a, b));
        }

        return intrinsics;
    }

    /// <summary>Applies a function whose result has up to 32 bits, with its exceptions above them.</summary>
    public static FloatValue Packed(Intrinsic function, int width, Value a, Value b, Value c, int exceptionBits = ExceptionBits)
    {
        // A shortcut gives only the result, so the exceptions come from an operation of their own.
        var both = Value.Apply(function with { Shortcut = null }, 64, a, b, c);
        return new(Value.Apply(function, width, a, b, c), both.Slice(32, exceptionBits));
    }

    private static Value? Relation(IShortcutBuilder host, Value a, Value b, Value signals)
    {
        var order = host.Compare(a, b);
        return Value.Concat(order.IsGreater, order.IsLess);
    }

    private static Value? Truncation(IShortcutBuilder host, Value a, Value b, Value mode) =>
        mode is { IsConstant: true, Constant: (ulong)Rounding.TowardZero } ? host.Truncate(a) : default(Value?);
}

namespace AsmDsl.Semantics;

/// <summary>
/// IEEE 754 arithmetic for an instruction's meaning. A 32-bit value is a single and a 64-bit one a double.
/// A mode is a <see cref="Rounding"/>.
/// </summary>
internal static class Ieee
{
    private const int ExceptionBits = 5;

    // By FloatOperation.
    private static readonly Intrinsic[] Singles =
    [
        Of(HostFloat.AddSingle), Of(HostFloat.SubtractSingle), Of(HostFloat.MultiplySingle),
        Of(HostFloat.DivideSingle), Of(HostFloat.RootSingle),
    ];

    private static readonly Intrinsic[] Doubles =
    [
        Of(HostFloat.AddDouble), Of(HostFloat.SubtractDouble), Of(HostFloat.MultiplyDouble),
        Of(HostFloat.DivideDouble), Of(HostFloat.RootDouble),
    ];

    private static readonly Intrinsic[] DoublesRaise =
    [
        Of(HostFloat.AddDoubleRaises), Of(HostFloat.SubtractDoubleRaises), Of(HostFloat.MultiplyDoubleRaises),
        Of(HostFloat.DivideDoubleRaises), Of(HostFloat.RootDoubleRaises),
    ];

    private static readonly Intrinsic CompareSingle = Of(HostFloat.CompareSingle);
    private static readonly Intrinsic CompareDouble = Of(HostFloat.CompareDouble);
    private static readonly Intrinsic Widen = Of(HostFloat.Widen);
    private static readonly Intrinsic Narrow = Of(HostFloat.Narrow);
    private static readonly Intrinsic DoubleToInteger = Of(HostFloat.DoubleToInteger);
    private static readonly Intrinsic IntegerToSingle = Of(HostFloat.IntegerToSingle);
    private static readonly Intrinsic IntegerToDouble = Of(HostFloat.IntegerToDouble);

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

    private static Intrinsic Of(Func<ulong, ulong, ulong, ulong> function) => new("floating-point arithmetic", function);

    private static FloatValue Packed(Intrinsic function, int width, Value a, Value b, Value c)
    {
        var both = Value.Apply(function, 64, a, b, c);
        return new(both.Resize(width), both.Slice(32, ExceptionBits));
    }
}

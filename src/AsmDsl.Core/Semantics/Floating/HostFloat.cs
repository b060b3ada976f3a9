using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static AsmDsl.Semantics.FloatOperation;

namespace AsmDsl.Semantics;

/// <summary>
/// The functions behind <see cref="Ieee"/>'s intrinsics. Rounding to nearest (mode 0) with ordinary operands is left to the host's own
/// unit, and everything else to <see cref="SoftFloat"/>. A result of up to 32 bits carries its exceptions above it; a double's have
/// a function of their own. Operands are bit patterns, so <c>bits &lt;&lt; 1 == 0</c> tests a double for a zero of either sign.
/// </summary>
internal static class HostFloat
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const ulong Inexact = (ulong)FloatExceptions.Inexact;

    [MethodImpl(Inline)]
    public static ulong AddSingle(ulong a, ulong b, ulong mode) => SingleSum(Add, a, b, SingleOf(b), mode);

    [MethodImpl(Inline)]
    public static ulong SubtractSingle(ulong a, ulong b, ulong mode) => SingleSum(Subtract, a, b, -SingleOf(b), mode);

    [MethodImpl(Inline)]
    public static ulong MultiplySingle(ulong a, ulong b, ulong mode)
    {
        var exact = (double)SingleOf(a) * SingleOf(b);
        var product = (float)exact;
        return mode == 0 && (IsOrdinary(product) || exact == 0) ? Pack(product, product == exact) : SlowSingle(Multiply, a, b, mode);
    }

    [MethodImpl(Inline)]
    public static ulong DivideSingle(ulong a, ulong b, ulong mode)
    {
        var quotient = SingleOf(a) / SingleOf(b);
        return mode == 0 && (IsOrdinary(quotient) || (quotient == 0 && SingleOf(a) == 0))
            ? Pack(quotient, quotient == 0 || (double)quotient * SingleOf(b) == SingleOf(a))
            : SlowSingle(Divide, a, b, mode);
    }

    public static ulong RootSingle(ulong a, ulong b, ulong mode)
    {
        var root = (float)Math.Sqrt(SingleOf(a));
        return mode == 0 && IsOrdinary(root) ? Pack(root, (double)root * root == SingleOf(a)) : SlowSingle(SquareRoot, a, b, mode);
    }

    [MethodImpl(Inline)]
    public static ulong AddDouble(ulong a, ulong b, ulong mode) => Checked(Add, DoubleOf(a) + DoubleOf(b), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong SubtractDouble(ulong a, ulong b, ulong mode) => Checked(Subtract, DoubleOf(a) - DoubleOf(b), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong MultiplyDouble(ulong a, ulong b, ulong mode) => Checked(Multiply, DoubleOf(a) * DoubleOf(b), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong DivideDouble(ulong a, ulong b, ulong mode) => Checked(Divide, DoubleOf(a) / DoubleOf(b), a, b, mode);

    public static ulong RootDouble(ulong a, ulong b, ulong mode) => Checked(SquareRoot, Math.Sqrt(DoubleOf(a)), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong AddDoubleRaises(ulong a, ulong b, ulong mode) => DoubleSumRaises(Add, a, b, DoubleOf(b), mode);

    [MethodImpl(Inline)]
    public static ulong SubtractDoubleRaises(ulong a, ulong b, ulong mode) => DoubleSumRaises(Subtract, a, b, -DoubleOf(b), mode);

    [MethodImpl(Inline)]
    public static ulong MultiplyDoubleRaises(ulong a, ulong b, ulong mode)
    {
        var product = BitsOf(DoubleOf(a) * DoubleOf(b));
        if (IsOrdinary(a) && IsOrdinary(b) && IsOrdinary(product))
        {
            return Inexactness(a, b, product);
        }

        var isExactZero = product << 1 == 0 && (a << 1 == 0 || b << 1 == 0);
        return isExactZero ? 0 : SlowDoubleRaises(Multiply, a, b, mode);
    }

    [MethodImpl(Inline)]
    public static ulong DivideDoubleRaises(ulong a, ulong b, ulong mode)
    {
        var quotient = BitsOf(DoubleOf(a) / DoubleOf(b));
        if (IsOrdinary(a) && IsOrdinary(b) && IsOrdinary(quotient))
        {
            return Inexactness(quotient, b, a);
        }

        var isExactZero = (a | quotient) << 1 == 0;
        return isExactZero ? 0 : SlowDoubleRaises(Divide, a, b, mode);
    }

    public static ulong RootDoubleRaises(ulong a, ulong b, ulong mode)
    {
        var root = BitsOf(Math.Sqrt(DoubleOf(a)));
        return IsOrdinary(a) && IsOrdinary(root) ? Inexactness(root, root, a) : SlowDoubleRaises(SquareRoot, a, b, mode);
    }

    [MethodImpl(Inline)]
    public static ulong CompareSingle(ulong a, ulong b, ulong signals) =>
        Relate(SingleOf(a), SingleOf(b)) ?? Unordered(FloatFormat.Single, a, b, signals);

    [MethodImpl(Inline)]
    public static ulong CompareDouble(ulong a, ulong b, ulong signals) =>
        Relate(DoubleOf(a), DoubleOf(b)) ?? Unordered(FloatFormat.Double, a, b, signals);

    public static ulong Widen(ulong a, ulong _1, ulong _2) => float.IsNaN(SingleOf(a))
        ? (ulong)SoftFloat.Convert(FloatFormat.Single.Unpack(a), FloatFormat.Double, Rounding.Nearest).Bits
        : BitsOf(SingleOf(a));

    public static ulong Narrow(ulong a, ulong _, ulong mode)
    {
        var narrow = (float)DoubleOf(a);
        return mode == 0 && (IsOrdinary(narrow) || a << 1 == 0)
            ? Pack(narrow, narrow == DoubleOf(a))
            : Pack(SoftFloat.Convert(FloatFormat.Double.Unpack(a), FloatFormat.Single, (Rounding)mode));
    }

    public static ulong IntegerToSingle(ulong a, ulong _, ulong mode) => mode == 0
        ? Pack((int)a, (long)(float)(int)a == (int)a)
        : Pack(SoftFloat.FromInteger((int)a, FloatFormat.Single, (Rounding)mode));

    public static ulong IntegerToDouble(ulong a, ulong _1, ulong _2) => BitsOf((int)a);

    public static ulong DoubleToInteger(ulong a, ulong _, ulong mode)
    {
        var value = DoubleOf(a);
        if (value is > int.MinValue and < int.MaxValue && mode == (ulong)Rounding.TowardZero)
        {
            var truncated = (int)value;
            return (uint)truncated | (truncated == value ? 0 : Inexact << 32);
        }

        return Pack(SoftFloat.ToInteger(FloatFormat.Double.Unpack(a), (Rounding)mode));
    }

    [MethodImpl(Inline)]
    public static double DoubleOf(ulong bits) => BitConverter.Int64BitsToDouble((long)bits);

    [MethodImpl(Inline)]
    public static ulong BitsOf(double value) => (ulong)BitConverter.DoubleToInt64Bits(value);

    [MethodImpl(Inline)]
    private static float SingleOf(ulong bits) => new SingleBits { Bits = (uint)bits }.Value;

    // Well clear of both ends of the range, so that neither overflow nor underflow is in question.
    [MethodImpl(Inline)]
    private static bool IsOrdinary(float value) => Math.Abs(value) is > 1e-37f and < 1e38f;

    [MethodImpl(Inline)]
    private static bool IsOrdinary(ulong bits) => ((bits >> 52) & 0x7FF) - 2 < 0x7FC;

    [MethodImpl(Inline)]
    private static ulong Pack(float value, bool isExact) => new SingleBits { Value = value }.Bits | (isExact ? 0 : Inexact << 32);

    private static ulong Pack(FloatOutcome outcome) => (ulong)outcome.Bits | ((ulong)outcome.Raised << 32);

    // Taking the greater operand from a rounded sum is exact, so one of the two differences shows any error. A tiny sum has none.
    [MethodImpl(Inline)]
    private static ulong SingleSum(FloatOperation operation, ulong a, ulong b, float y, ulong mode)
    {
        var x = SingleOf(a);
        var sum = x + y;
        return mode == 0 && Math.Abs(sum) < 1e38f ? Pack(sum, (sum - x == y) & (sum - y == x)) : SlowSingle(operation, a, b, mode);
    }

    [MethodImpl(Inline)]
    private static ulong DoubleSumRaises(FloatOperation operation, ulong a, ulong b, double y, ulong mode)
    {
        var x = DoubleOf(a);
        var sum = x + y;
        if (Math.Abs(sum) < 1e308)
        {
            return (sum - x == y) & (sum - y == x) ? 0 : Inexact;
        }

        return SlowDoubleRaises(operation, a, b, mode);
    }

    // The product of the significands is within 2^55 of the other, so their low 64 bits settle whether they are equal.
    [MethodImpl(Inline)]
    private static ulong Inexactness(ulong a, ulong b, ulong product) =>
        Significand(a) * Significand(b) == Significand(product) << (int)((product >> 52) - (a >> 52) - (b >> 52) + 1075) ? 0 : Inexact;

    [MethodImpl(Inline)]
    private static ulong Significand(ulong bits) => (bits & ((1UL << 52) - 1)) | (1UL << 52);

    [MethodImpl(Inline)]
    private static ulong Checked(FloatOperation operation, double result, ulong a, ulong b, ulong mode) =>
        mode == 0 && !double.IsNaN(result) ? BitsOf(result) : SlowDouble(operation, a, b, mode);

    [MethodImpl(Inline)]
    private static ulong? Relate(double x, double y)
    {
        if (x < y)
        {
            return (ulong)FloatRelation.Less;
        }

        if (x > y)
        {
            return (ulong)FloatRelation.Greater;
        }

        return x == y ? (ulong)FloatRelation.Equal : null;
    }

    private static ulong Unordered(FloatFormat format, ulong a, ulong b, ulong signals) =>
        Pack(SoftFloat.Compare(format.Unpack(a), format.Unpack(b), signals != 0));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SlowSingle(FloatOperation operation, ulong a, ulong b, ulong mode) =>
        Pack(SoftFloat.Apply(operation, FloatFormat.Single, a, b, (Rounding)mode));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SlowDouble(FloatOperation operation, ulong a, ulong b, ulong mode) =>
        (ulong)SoftFloat.Apply(operation, FloatFormat.Double, a, b, (Rounding)mode).Bits;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SlowDoubleRaises(FloatOperation operation, ulong a, ulong b, ulong mode) =>
        (ulong)SoftFloat.Apply(operation, FloatFormat.Double, a, b, (Rounding)mode).Raised;

    [StructLayout(LayoutKind.Explicit)]
    private struct SingleBits
    {
        [FieldOffset(0)]
        public float Value;

        [FieldOffset(0)]
        public uint Bits;
    }
}

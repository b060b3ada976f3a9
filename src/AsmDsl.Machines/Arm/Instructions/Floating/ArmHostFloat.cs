using System.Runtime.CompilerServices;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// The functions behind <see cref="Vfp"/>'s intrinsics. In mode 0, <see cref="HostFloat"/> is right for VFP too unless its result is a
/// NaN or the least normal number. Those, and the other modes, go to <see cref="ArmSoftFloat"/>. As there, a result of up to 32 bits
/// carries its exceptions above it, and a double's have a function of their own.
/// </summary>
internal static class ArmHostFloat
{
    /// <summary>Flags beside a mode, in the last operand of a comparison or a conversion.</summary>
    public const ulong Signals = 16, IsSigned = 16;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const ulong ModeBits = 15;

    // N, Z, C and V for each FloatRelation, four bits each.
    private const int FlagsByRelation = 0b0011_0010_1000_0110;

    [MethodImpl(Inline)]
    public static ulong AddSingle(ulong a, ulong b, ulong mode) => Single(FloatOperation.Add, HostFloat.AddSingle(a, b, 0), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong SubtractSingle(ulong a, ulong b, ulong mode) =>
        Single(FloatOperation.Subtract, HostFloat.SubtractSingle(a, b, 0), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong MultiplySingle(ulong a, ulong b, ulong mode) =>
        Single(FloatOperation.Multiply, HostFloat.MultiplySingle(a, b, 0), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong DivideSingle(ulong a, ulong b, ulong mode) =>
        Single(FloatOperation.Divide, HostFloat.DivideSingle(a, b, 0), a, b, mode);

    public static ulong RootSingle(ulong a, ulong b, ulong mode) =>
        Single(FloatOperation.SquareRoot, HostFloat.RootSingle(a, b, 0), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong AddDouble(ulong a, ulong b, ulong mode) => Double(FloatOperation.Add, Of(a) + Of(b), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong SubtractDouble(ulong a, ulong b, ulong mode) => Double(FloatOperation.Subtract, Of(a) - Of(b), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong MultiplyDouble(ulong a, ulong b, ulong mode) => Double(FloatOperation.Multiply, Of(a) * Of(b), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong DivideDouble(ulong a, ulong b, ulong mode) => Double(FloatOperation.Divide, Of(a) / Of(b), a, b, mode);

    public static ulong RootDouble(ulong a, ulong b, ulong mode) => Double(FloatOperation.SquareRoot, Math.Sqrt(Of(a)), a, b, mode);

    [MethodImpl(Inline)]
    public static ulong AddDoubleRaises(ulong a, ulong b, ulong mode) =>
        mode == 0 ? HostFloat.AddDoubleRaises(a, b, 0) : SlowRaises(FloatOperation.Add, a, b, mode);

    [MethodImpl(Inline)]
    public static ulong SubtractDoubleRaises(ulong a, ulong b, ulong mode) =>
        mode == 0 ? HostFloat.SubtractDoubleRaises(a, b, 0) : SlowRaises(FloatOperation.Subtract, a, b, mode);

    [MethodImpl(Inline)]
    public static ulong MultiplyDoubleRaises(ulong a, ulong b, ulong mode) => mode == 0 && !IsLeastNormal(Of(a) * Of(b))
        ? HostFloat.MultiplyDoubleRaises(a, b, 0)
        : SlowRaises(FloatOperation.Multiply, a, b, mode);

    [MethodImpl(Inline)]
    public static ulong DivideDoubleRaises(ulong a, ulong b, ulong mode) => mode == 0 && !IsLeastNormal(Of(a) / Of(b))
        ? HostFloat.DivideDoubleRaises(a, b, 0)
        : SlowRaises(FloatOperation.Divide, a, b, mode);

    public static ulong RootDoubleRaises(ulong a, ulong b, ulong mode) =>
        mode == 0 ? HostFloat.RootDoubleRaises(a, b, 0) : SlowRaises(FloatOperation.SquareRoot, a, b, mode);

    [MethodImpl(Inline)]
    public static ulong CompareSingle(ulong a, ulong b, ulong how) =>
        AsFlags((how & ModeBits) == 0 ? HostFloat.CompareSingle(a, b, how) : SlowCompare(FloatFormat.Single, a, b, how));

    [MethodImpl(Inline)]
    public static ulong CompareDouble(ulong a, ulong b, ulong how) =>
        AsFlags((how & ModeBits) == 0 ? HostFloat.CompareDouble(a, b, how) : SlowCompare(FloatFormat.Double, a, b, how));

    public static ulong Widen(ulong a, ulong _, ulong mode) =>
        mode == 0 ? HostFloat.Widen(a, 0, 0) : (ulong)ArmSoftFloat.Convert(FloatFormat.Single, FloatFormat.Double, a, mode).Bits;

    public static ulong Narrow(ulong a, ulong _, ulong mode) => mode == 0 && HostFloat.Narrow(a, 0, 0) is var narrow && IsPlain(narrow)
        ? narrow
        : Pack(ArmSoftFloat.Convert(FloatFormat.Double, FloatFormat.Single, a, mode));

    public static ulong SingleToFixed(ulong a, ulong fractionBits, ulong how) => (how & ModeBits) == ArmSoftFloat.TowardZero
        ? DoubleToFixed(HostFloat.Widen(a, 0, 0), fractionBits, how)
        : SlowToFixed(FloatFormat.Single, a, fractionBits, how);

    public static ulong DoubleToFixed(ulong a, ulong fractionBits, ulong how)
    {
        var value = Of(a) * (1L << (int)fractionBits);
        var fits = (how & IsSigned) != 0 ? value is >= int.MinValue and <= int.MaxValue : value is >= 0 and <= uint.MaxValue;
        if (!fits || (how & ModeBits) != ArmSoftFloat.TowardZero)
        {
            return SlowToFixed(FloatFormat.Double, a, fractionBits, how);
        }

        var truncated = (long)value;
        return (uint)truncated | (truncated == value ? 0 : (ulong)FloatExceptions.Inexact << 32);
    }

    /// <summary>Converts a number of up to 32 bits, extended to 64, of which some stand after the point.</summary>
    public static ulong FixedToSingle(ulong a, ulong fractionBits, ulong mode) => mode == 0
        ? HostFloat.Narrow(FixedToDouble(a, fractionBits, 0), 0, 0)
        : Pack(ArmSoftFloat.FromFixed(FloatFormat.Single, (long)a, (int)fractionBits, mode));

    [MethodImpl(Inline)]
    public static ulong FixedToDouble(ulong a, ulong fractionBits, ulong _) =>
        HostFloat.BitsOf((double)(long)a / (1L << (int)fractionBits));

    public static ulong Pack(FloatOutcome outcome) => (ulong)outcome.Bits | ((ulong)outcome.Raised << 32);

    [MethodImpl(Inline)]
    private static double Of(ulong bits) => HostFloat.DoubleOf(bits);

    [MethodImpl(Inline)]
    private static bool IsLeastNormal(double value) => HostFloat.BitsOf(value) << 1 == 1UL << 53;

    /// <summary>Whether the single in the low bits is neither a NaN nor the least normal number.</summary>
    [MethodImpl(Inline)]
    private static bool IsPlain(ulong packed) => (packed & int.MaxValue) is <= 0x7F800000 and not 0x00800000;

    [MethodImpl(Inline)]
    private static ulong Single(FloatOperation operation, ulong packed, ulong a, ulong b, ulong mode) =>
        mode == 0 && IsPlain(packed) ? packed : SlowSingle(operation, a, b, mode);

    [MethodImpl(Inline)]
    private static ulong Double(FloatOperation operation, double result, ulong a, ulong b, ulong mode) =>
        mode == 0 && !double.IsNaN(result) ? HostFloat.BitsOf(result) : SlowDouble(operation, a, b, mode);

    [MethodImpl(Inline)]
    private static ulong AsFlags(ulong packed) => (packed & ~3UL) | (uint)((FlagsByRelation >> (4 * (int)(packed & 3))) & 15);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SlowSingle(FloatOperation operation, ulong a, ulong b, ulong mode) =>
        Pack(ArmSoftFloat.Apply(operation, FloatFormat.Single, a, b, mode));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SlowDouble(FloatOperation operation, ulong a, ulong b, ulong mode) =>
        (ulong)ArmSoftFloat.Apply(operation, FloatFormat.Double, a, b, mode).Bits;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SlowRaises(FloatOperation operation, ulong a, ulong b, ulong mode) =>
        (ulong)ArmSoftFloat.Apply(operation, FloatFormat.Double, a, b, mode).Raised;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong SlowCompare(FloatFormat format, ulong a, ulong b, ulong how) =>
        Pack(ArmSoftFloat.Compare(format, a, b, (how & Signals) != 0, how & ModeBits));

    private static ulong SlowToFixed(FloatFormat format, ulong a, ulong fractionBits, ulong how) =>
        Pack(ArmSoftFloat.ToFixed(format, a, (how & IsSigned) != 0, (int)fractionBits, how & ModeBits));
}

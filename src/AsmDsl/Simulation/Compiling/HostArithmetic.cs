using System.Numerics;
using System.Runtime.CompilerServices;
using static System.BitConverter;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Single instructions of the host, as intrinsics: on bit patterns, and with three operands.</summary>
internal static class HostArithmetic
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static ulong AddSingle(ulong a, ulong b, ulong _) => SingleToUInt32Bits(SingleOf(a) + SingleOf(b));

    [MethodImpl(Inline)]
    public static ulong SubtractSingle(ulong a, ulong b, ulong _) => SingleToUInt32Bits(SingleOf(a) - SingleOf(b));

    [MethodImpl(Inline)]
    public static ulong MultiplySingle(ulong a, ulong b, ulong _) => SingleToUInt32Bits(SingleOf(a) * SingleOf(b));

    [MethodImpl(Inline)]
    public static ulong DivideSingle(ulong a, ulong b, ulong _) => SingleToUInt32Bits(SingleOf(a) / SingleOf(b));

    [MethodImpl(Inline)]
    public static ulong RootSingle(ulong a, ulong _1, ulong _2) => SingleToUInt32Bits(MathF.Sqrt(SingleOf(a)));

    [MethodImpl(Inline)]
    public static ulong MultiplyAddSingle(ulong a, ulong b, ulong c) =>
        SingleToUInt32Bits(MathF.FusedMultiplyAdd(SingleOf(a), SingleOf(b), SingleOf(c)));

    [MethodImpl(Inline)]
    public static ulong IsLessSingle(ulong a, ulong b, ulong _) => SingleOf(a) < SingleOf(b) ? 1UL : 0;

    [MethodImpl(Inline)]
    public static ulong IsEqualSingle(ulong a, ulong b, ulong _) => SingleOf(a) == SingleOf(b) ? 1UL : 0;

    [MethodImpl(Inline)]
    public static ulong ConvertSingle(ulong a, ulong _1, ulong _2) => DoubleToUInt64Bits(SingleOf(a));

    [MethodImpl(Inline)]
    public static ulong TruncateSingle(ulong a, ulong _1, ulong _2) =>
        (uint)float.ConvertToIntegerNative<int>(SingleOf(a));

    [MethodImpl(Inline)]
    public static ulong IntegerToSingle(ulong a, ulong _1, ulong _2) => SingleToUInt32Bits((long)a);

    [MethodImpl(Inline)]
    public static ulong AddDouble(ulong a, ulong b, ulong _) => DoubleToUInt64Bits(DoubleOf(a) + DoubleOf(b));

    [MethodImpl(Inline)]
    public static ulong SubtractDouble(ulong a, ulong b, ulong _) => DoubleToUInt64Bits(DoubleOf(a) - DoubleOf(b));

    [MethodImpl(Inline)]
    public static ulong MultiplyDouble(ulong a, ulong b, ulong _) => DoubleToUInt64Bits(DoubleOf(a) * DoubleOf(b));

    [MethodImpl(Inline)]
    public static ulong DivideDouble(ulong a, ulong b, ulong _) => DoubleToUInt64Bits(DoubleOf(a) / DoubleOf(b));

    [MethodImpl(Inline)]
    public static ulong RootDouble(ulong a, ulong _1, ulong _2) => DoubleToUInt64Bits(Math.Sqrt(DoubleOf(a)));

    [MethodImpl(Inline)]
    public static ulong MultiplyAddDouble(ulong a, ulong b, ulong c) =>
        DoubleToUInt64Bits(Math.FusedMultiplyAdd(DoubleOf(a), DoubleOf(b), DoubleOf(c)));

    [MethodImpl(Inline)]
    public static ulong IsLessDouble(ulong a, ulong b, ulong _) => DoubleOf(a) < DoubleOf(b) ? 1UL : 0;

    [MethodImpl(Inline)]
    public static ulong IsEqualDouble(ulong a, ulong b, ulong _) => DoubleOf(a) == DoubleOf(b) ? 1UL : 0;

    [MethodImpl(Inline)]
    public static ulong ConvertDouble(ulong a, ulong _1, ulong _2) => SingleToUInt32Bits((float)DoubleOf(a));

    [MethodImpl(Inline)]
    public static ulong TruncateDouble(ulong a, ulong _1, ulong _2) =>
        (uint)double.ConvertToIntegerNative<int>(DoubleOf(a));

    [MethodImpl(Inline)]
    public static ulong IntegerToDouble(ulong a, ulong _1, ulong _2) => DoubleToUInt64Bits((long)a);

    [MethodImpl(Inline)]
    public static ulong LeadingZeros(ulong a, ulong _1, ulong _2) => (uint)BitOperations.LeadingZeroCount((uint)a);

    [MethodImpl(Inline)]
    private static float SingleOf(ulong bits) => UInt32BitsToSingle((uint)bits);

    [MethodImpl(Inline)]
    private static double DoubleOf(ulong bits) => UInt64BitsToDouble(bits);
}

using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// The functions behind the fused multiply-adds. The doubles' take three operands, which leaves no room for a mode, so they serve
/// mode 0 alone.
/// </summary>
internal static class ArmFusedFloat
{
    // The compiler's own process may be of a framework without it.
    private static readonly Func<double, double, double, double>? HostMultiplyAdd = (Func<double, double, double, double>?)
        typeof(Math).GetMethod("FusedMultiplyAdd")?.CreateDelegate(typeof(Func<double, double, double, double>));

    /// <summary>The factors are the two halves of one operand.</summary>
    public static ulong Single(ulong addend, ulong factors, ulong mode)
    {
        var a = (uint)factors;
        var b = factors >> 32;

        // A double holds the product exactly. An inexact sum is made odd, so that rounding it again does no harm.
        var product = Widened(a) * Widened(b);
        var sum = TwoSum(product, Widened(addend), out var error);
        if (mode != 0 || !(Math.Abs(sum) is > 1e-37 and < 1e38 || sum == 0))
        {
            return ArmHostFloat.Pack(ArmSoftFloat.MultiplyAdd(FloatFormat.Single, addend, a, b, mode));
        }

        var bits = HostFloat.BitsOf(sum);
        if (error != 0 && bits % 2 == 0)
        {
            bits = (error > 0) == (sum > 0) ? bits + 1 : bits - 1;
        }

        return HostFloat.Narrow(bits, 0, 0);
    }

    public static ulong Double(ulong addend, ulong a, ulong b) => HostMultiplyAdd is not null && AreModerate(addend, a, b)
        ? HostFloat.BitsOf(HostMultiplyAdd(HostFloat.DoubleOf(a), HostFloat.DoubleOf(b), HostFloat.DoubleOf(addend)))
        : (ulong)ArmSoftFloat.MultiplyAdd(FloatFormat.Double, addend, a, b, 0).Bits;

    /// <summary>Finds the rounding error as a sum of two doubles, by the method of Boldo and Muller.</summary>
    public static ulong DoubleRaises(ulong addend, ulong a, ulong b)
    {
        if (HostMultiplyAdd is null || !AreModerate(addend, a, b))
        {
            return (ulong)ArmSoftFloat.MultiplyAdd(FloatFormat.Double, addend, a, b, 0).Raised;
        }

        var x = HostFloat.DoubleOf(a);
        var y = HostFloat.DoubleOf(b);
        var z = HostFloat.DoubleOf(addend);
        var product = x * y;
        var small = TwoSum(z, HostMultiplyAdd(x, y, -product), out var smallError);
        var large = TwoSum(product, small, out var largeError);
        var error = large - HostMultiplyAdd(x, y, z) + largeError;
        return (ulong)(error + smallError == 0 ? FloatExceptions.None : FloatExceptions.Inexact);
    }

    private static double Widened(ulong single) => HostFloat.DoubleOf(HostFloat.Widen(single, 0, 0));

    private static bool AreModerate(ulong a, ulong b, ulong c) => IsModerate(a) && IsModerate(b) && IsModerate(c);

    /// <summary>Whether a double is zero, or within 2^400 of one either way, so that no step can overflow or underflow.</summary>
    private static bool IsModerate(ulong bits) => ((bits >> 52) & 0x7FF) - 623 <= 800 || bits << 1 == 0;

    private static double TwoSum(double a, double b, out double error)
    {
        var sum = a + b;
        var partOfB = sum - a;
        error = (a - (sum - partOfB)) + (b - partOfB);
        return sum;
    }
}

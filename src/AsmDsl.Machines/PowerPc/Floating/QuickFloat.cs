using System.Runtime.CompilerServices;
using AsmDsl.Semantics;
using static AsmDsl.Semantics.HostFloat;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// The intrinsics for rounding to nearest. They use the host's own unit where they can, and else <see cref="ExactFloat"/>.
/// </summary>
/// <remarks>
/// <list type="bullet">
/// <item>An operation has two intrinsics, for its result and for its exceptions. Its last argument is a constant, so compiled code keeps
/// only one arm of each switch.</item>
/// <item>The host is trusted with <em>moderate</em> operands: zero, or within 2^±480. Nothing then overflows or underflows, not even the
/// error of a product, so the only exception is inexactness, and that error shows it.</item>
/// <item>For single precision the operands must be singles. A double has enough bits that rounding twice then does no harm, but for
/// a multiply-add.</item>
/// </list>
/// </remarks>
internal static class QuickFloat
{
    /// <summary>Added to a <see cref="FloatTask"/>, it asks for single precision.</summary>
    public const ulong Single = 16;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const ulong Inexact = (ulong)FloatStatus.Inexact, BeyondSingle = (1UL << 29) - 1;

    // .NET Standard has no such method, but every runtime that simulates does.
    private static readonly Func<double, double, double, double>? HostMultiplyAdd = (Func<double, double, double, double>?)typeof(Math)
        .GetMethod("FusedMultiplyAdd")?.CreateDelegate(typeof(Func<double, double, double, double>));

    [MethodImpl(Inline)]
    public static ulong Result(ulong a, ulong b, ulong code)
    {
        var task = (FloatTask)(code & ~Single);
        if (task >= FloatTask.CompareUnordered)
        {
            return Compare(a, b);
        }

        var result = Calculate(code, DoubleOf(a), DoubleOf(b));
        if (!IsTrusted(code, a, b, result))
        {
            return Slowly(code, a, b, 0).Bits;
        }

        return task >= FloatTask.ToInteger ? (ulong)(long)result : BitsOf(result);
    }

    [MethodImpl(Inline)]
    public static ulong Raised(ulong a, ulong b, ulong code)
    {
        var x = DoubleOf(a);
        var y = DoubleOf(b);
        if ((FloatTask)code is FloatTask.CompareUnordered or FloatTask.CompareOrdered)
        {
            return double.IsNaN(x) || double.IsNaN(y) ? (ulong)Slowly(code, a, b, 0).Raised : 0;
        }

        var result = Calculate(code, x, y);
        if (!IsTrusted(code, a, b, result))
        {
            return (ulong)Slowly(code, a, b, 0).Raised;
        }

        return IsExact(code, x, y, result) ? 0 : Inexact;
    }

    public static ulong MultiplyAdd(ulong a, ulong b, ulong c) => CanFuse(a, b, c)
        ? BitsOf(HostMultiplyAdd!(DoubleOf(a), DoubleOf(c), DoubleOf(b)))
        : Slowly((ulong)FloatTask.MultiplyAdd, a, b, c).Bits;

    /// <summary>Finds the error of a multiply-add as the sum of three doubles, by Boldo and Muller's method.</summary>
    public static ulong MultiplyAddRaised(ulong a, ulong b, ulong c)
    {
        if (!CanFuse(a, b, c))
        {
            return (ulong)Slowly((ulong)FloatTask.MultiplyAdd, a, b, c).Raised;
        }

        var result = HostMultiplyAdd!(DoubleOf(a), DoubleOf(c), DoubleOf(b));
        var product = DoubleOf(a) * DoubleOf(c);
        var lost = ProductError(DoubleOf(a), DoubleOf(c));
        var low = DoubleOf(b) + lost;
        var error = product + low - result + SumError(product, low) + SumError(DoubleOf(b), lost);
        return error == 0 ? 0 : Inexact;
    }

    public static ulong SingleMultiplyAdd(ulong a, ulong b, ulong c) =>
        TryFuseSingles(a, b, c, out var result, out _) ? BitsOf(result) : Slowly((ulong)FloatTask.MultiplyAdd + Single, a, b, c).Bits;

    public static ulong SingleMultiplyAddRaised(ulong a, ulong b, ulong c) =>
        TryFuseSingles(a, b, c, out _, out var raised) ? raised : (ulong)Slowly((ulong)FloatTask.MultiplyAdd + Single, a, b, c).Raised;

    /// <summary>Less, greater, equal and unordered, from the most significant bit.</summary>
    [MethodImpl(Inline)]
    public static ulong Compare(ulong a, ulong b)
    {
        var x = DoubleOf(a);
        var y = DoubleOf(b);
        var ordered = (x < y ? 0b1000UL : 0) | (x > y ? 0b0100UL : 0) | (x == y ? 0b0010UL : 0);
        return ordered == 0 ? 0b0001 : ordered;
    }

    [MethodImpl(Inline)]
    private static double Calculate(ulong code, double x, double y)
    {
        var result = (FloatTask)(code & ~Single) switch
        {
            FloatTask.Add => x + y,
            FloatTask.Subtract => x - y,
            FloatTask.Multiply => x * y,
            FloatTask.Divide => x / y,
            FloatTask.SquareRoot => Math.Sqrt(x),
            FloatTask.ToInteger => Math.Round(x),
            FloatTask.Truncate => Math.Truncate(x),
            _ => x,
        };
        return code >= Single ? (float)result : result;
    }

    [MethodImpl(Inline)]
    private static bool IsTrusted(ulong code, ulong a, ulong b, double result) => (FloatTask)(code & ~Single) switch
    {
        FloatTask.ToInteger or FloatTask.Truncate => Math.Abs(result) < int.MaxValue,
        FloatTask.Round => IsNormalSingle(result) || a << 1 == 0,
        _ when code >= Single => ((a | b) & BeyondSingle) == 0 && (IsNormalSingle(result) || IsExactZero(code, a, b)),
        _ => IsModerate(a) && IsModerate(b) && Math.Abs(result) < double.MaxValue,
    };

    /// <summary>Whether a single result is zero, and not for being too small.</summary>
    private static bool IsExactZero(ulong code, ulong a, ulong b) =>
        IsModerate(a) && IsModerate(b) && Calculate(code - Single, DoubleOf(a), DoubleOf(b)) == 0;

    [MethodImpl(Inline)]
    private static bool IsExact(ulong code, double x, double y, double result) => (FloatTask)(code & ~Single) switch
    {
        // Taking the greater operand from a rounded sum is exact, so one of the two differences shows any error.
        FloatTask.Add => (result - x == y) & (result - y == x),
        FloatTask.Subtract => (x - result == y) & (result + y == x),
        FloatTask.Multiply => IsProduct(code, x, y, result),
        FloatTask.Divide => IsProduct(code, result, y, x),
        FloatTask.SquareRoot => IsProduct(code, result, result, x),
        _ => result == x,
    };

    [MethodImpl(Inline)]
    private static bool IsProduct(ulong code, double x, double y, double product) =>
        x * y == product && (code >= Single || ProductError(x, y) == 0);

    /// <summary>The product of two singles is exact. A sum that is not is rounded to odd, which keeps enough to round it again.</summary>
    [MethodImpl(Inline)]
    private static bool TryFuseSingles(ulong a, ulong b, ulong c, out double result, out ulong raised)
    {
        var product = DoubleOf(a) * DoubleOf(c);
        var sum = product + DoubleOf(b);
        var error = SumError(product, DoubleOf(b));
        if (error != 0)
        {
            var wasRoundedAway = (BitsOf(sum) ^ BitsOf(error)) >> 63;
            sum = DoubleOf((BitsOf(sum) - wasRoundedAway) | 1);
        }

        result = (float)sum;
        raised = result == sum ? 0 : Inexact;
        var areSingles = ((a | b | c) & BeyondSingle) == 0 && IsModerate(a) && IsModerate(c);
        return areSingles && (IsNormalSingle(result) || sum == 0);
    }

    [MethodImpl(Inline)]
    private static bool CanFuse(ulong a, ulong b, ulong c) =>
        HostMultiplyAdd is not null && IsModerate(a) && IsModerate(b) && IsModerate(c);

    [MethodImpl(Inline)]
    private static bool IsModerate(ulong bits) => ((bits >> 52) & 0x7FF) - (1023 - 480) < 2 * 480 || bits << 1 == 0;

    [MethodImpl(Inline)]
    private static bool IsNormalSingle(double value) => Math.Abs(value) is > 1.2e-38 and < 3.4e38;

    /// <summary>What rounding takes from a sum, by Knuth's method.</summary>
    [MethodImpl(Inline)]
    private static double SumError(double x, double y)
    {
        var sum = x + y;
        var partOfY = sum - x;
        return x - (sum - partOfY) + (y - partOfY);
    }

    /// <summary>What rounding takes from a product, by Dekker's method.</summary>
    [MethodImpl(Inline)]
    private static double ProductError(double x, double y)
    {
        var xHigh = HighHalf(x);
        var yHigh = HighHalf(y);
        var xLow = x - xHigh;
        var yLow = y - yHigh;
        return (xHigh * yHigh) - (x * y) + (xHigh * yLow) + (xLow * yHigh) + (xLow * yLow);
    }

    [MethodImpl(Inline)]
    private static double HighHalf(double value)
    {
        var scaled = value * ((1 << 27) + 1);
        return scaled - (scaled - value);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (ulong Bits, FloatStatus Raised) Slowly(ulong code, ulong a, ulong b, ulong c) =>
        ExactFloat.Apply((FloatTask)(code & ~Single), isSingle: code >= Single, a, b, c, Rounding.Nearest);
}

using System.Numerics;
using System.Text;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>
/// What gcc's output calls: libgcc's routines for what a 32-bit processor has no instruction for, and a failed assertion.
/// </summary>
internal static class GccSupport
{
    public static CFunction[] Functions() =>
    [
        Binary("__muldi3", (a, b) => a * b),
        Binary("__divdi3", (a, b) => Arithmetic.DivideSigned(a, Divisor(b))),
        Binary("__moddi3", (a, b) => Arithmetic.RemainderSigned(a, Divisor(b))),
        Binary("__udivdi3", (a, b) => (long)((ulong)a / (ulong)Divisor(b))),
        Binary("__umoddi3", (a, b) => (long)((ulong)a % (ulong)Divisor(b))),
        Shift("__ashldi3", (value, count) => value << count),
        Shift("__ashrdi3", (value, count) => value >> count),
        Shift("__lshrdi3", (value, count) => value >>> count),
        new("__clzsi2", 1, c => 32 - FloatFormat.LengthOf(c.Word())),
        new("__ctzsi2", 1, c => TrailingZeros(c.Word())),
        new("__popcountsi2", 1, c => Convert.ToString(c.Word(), 2).Count(bit => bit == '1')),
        new("__bswapsi2", 1, c => SwapBytes(c.Word())),
        new("__floatdidf", [CTypes.LongLong], CTypes.Double, c => RealOf(c.Long(), FloatFormat.Double)),
        new("__floatundidf", [CTypes.LongLong], CTypes.Double, c => RealOf((ulong)c.Long(), FloatFormat.Double)),
        new("__floatdisf", [CTypes.LongLong], CTypes.Float, c => RealOf(c.Long(), FloatFormat.Single)),
        new("__floatundisf", [CTypes.LongLong], CTypes.Float, c => RealOf((ulong)c.Long(), FloatFormat.Single)),
        new("__fixdfdi", [CTypes.Double], CTypes.LongLong, c => Truncate(c.Double())),
        new("__fixunsdfdi", [CTypes.Double], CTypes.LongLong, c => Truncate(c.Double())),
        new("__fixsfdi", [CTypes.Float], CTypes.LongLong, c => Truncate(c.Single())),
        new("__fixunssfdi", [CTypes.Float], CTypes.LongLong, c => Truncate(c.Single())),
        CFunction.NoReturn("__assert_fail", 3, FailAssertion),
    ];

    public static CFunction[] LaterFunctions() => [CFunction.NoReturn("__aeabi_idiv0", 0, _ => Divisor(0))];

    private static CFunction Binary(string name, Func<long, long, long> operation) =>
        new(name, [CTypes.LongLong, CTypes.LongLong], CTypes.LongLong, c => operation(c.Long(), c.Long()));

    private static CFunction Shift(string name, Func<long, int, long> shift) =>
        new(name, [CTypes.LongLong, CTypes.Word], CTypes.LongLong, c => shift(c.Long(), c.Int()));

    private static long Divisor(long value) => value != 0 ? value : throw new MachineFault(FaultKind.DivideByZero, "division by zero");

    private static long TrailingZeros(long word) => word == 0 ? 32 : FloatFormat.LengthOf(word & -word) - 1;

    private static long SwapBytes(long word) => (word << 24) | ((word & 0xFF00) << 8) | ((word >> 8) & 0xFF00) | (word >> 24);

    private static long RealOf(BigInteger value, FloatFormat format) =>
        (long)(ulong)SoftFloat.FromInteger(value, format, Rounding.Nearest).Bits;

    private static long Truncate(double value) => Math.Abs(value) < 2e19 ? (long)(ulong)(new BigInteger(value) & ulong.MaxValue) : -1;

    private static void FailAssertion(CCall c)
    {
        var condition = c.Text();
        var file = c.Text();
        var line = c.Word();
        var message = FormattableString.Invariant($"{file}:{line}: assertion failed: {condition}\n");
        Array.ForEach(Encoding.UTF8.GetBytes(message), c.State.Host.WriteError);
        c.State.Halt(CStdlib.AbortStatus);
    }
}

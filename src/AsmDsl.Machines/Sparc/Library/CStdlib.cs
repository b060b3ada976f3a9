using System.Numerics;
using System.Text;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>The functions of stdlib.h and math.h, and those that gcc calls for what V8 has no instruction for.</summary>
internal static class CStdlib
{
    private const int AbortStatus = 134;

    public static CFunction[] Functions() =>
    [
        CFunction.Void("exit", 1, c => c.State.Halt((byte)c.Word()), CResult.Never),
        CFunction.Void("_exit", 1, c => c.State.Halt((byte)c.Word()), CResult.Never),
        CFunction.Void("abort", 0, c => c.State.Halt(AbortStatus), CResult.Never),
        new("malloc", 1, c => Allocate(c, c.Word())),
        new("calloc", 2, c => AllocateZeros(c, (ulong)c.Word() * (ulong)c.Word())),
        new("realloc", 2, c => Reallocate(c, c.Word(), c.Word())),
        CFunction.Void("free", 1, c => Free(c, c.Word())),
        new("atoi", 1, ParseDecimal),
        new("atol", 1, ParseDecimal),
        new("strtol", 3, c => ParseInteger(c, 32, isSigned: true)),
        new("strtoul", 3, c => ParseInteger(c, 32, isSigned: false)),
        new("strtoll", 3, c => ParseInteger(c, 64, isSigned: true), CResult.TwoWords),
        new("strtoull", 3, c => ParseInteger(c, 64, isSigned: false), CResult.TwoWords),
        new("atof", 1, c => Parse(c, c.Word(), 0, ReadDouble), CResult.Double),
        new("strtod", 2, c => Parse(c, c.Word(), c.Word(), ReadDouble), CResult.Double),
        new("abs", 1, c => Math.Abs((long)c.Int())),
        new("labs", 1, c => Math.Abs((long)c.Int())),
        new("rand", 0, c => c.Process.Random.Next()),
        new("random", 0, c => c.Process.Random.Next()),
        CFunction.Void("srand", 1, c => c.Process.Random = new CRandom(c.Int())),
        CFunction.Void("srandom", 1, c => c.Process.Random = new CRandom(c.Int())),
        new("time", 1, Time),
        new("sleep", 1, _ => 0),
        new("usleep", 1, _ => 0),
        CErrors.Report,

        Maths("sqrt", Math.Sqrt), Maths("fabs", Math.Abs), Maths("floor", Math.Floor), Maths("ceil", Math.Ceiling), Maths("exp", Math.Exp), Maths("log", Math.Log),
        Maths("log10", Math.Log10), Maths("sin", Math.Sin), Maths("cos", Math.Cos), Maths("tan", Math.Tan), Maths("asin", Math.Asin), Maths("acos", Math.Acos),
        Maths("atan", Math.Atan),
        new("sqrtf", 1, c => (uint)HostFloat.RootSingle((ulong)c.Word(), 0, 0), CResult.Single),
        CFunction.Real("atan2", 4, c => Math.Atan2(c.Double(), c.Double())),
        CFunction.Real("pow", 4, c => Math.Pow(c.Double(), c.Double())),
        CFunction.Real("fmod", 4, c => c.Double() % c.Double()),

        new("__muldi3", 4, c => c.Long() * c.Long(), CResult.TwoWords),
        new("__divdi3", 4, c => Arithmetic.DivideSigned(c.Long(), Divisor(c)), CResult.TwoWords),
        new("__moddi3", 4, c => Arithmetic.RemainderSigned(c.Long(), Divisor(c)), CResult.TwoWords),
        new("__udivdi3", 4, c => (long)((ulong)c.Long() / (ulong)Divisor(c)), CResult.TwoWords),
        new("__umoddi3", 4, c => (long)((ulong)c.Long() % (ulong)Divisor(c)), CResult.TwoWords),
        new("__ashldi3", 3, c => c.Long() << c.Int(), CResult.TwoWords),
        new("__ashrdi3", 3, c => c.Long() >> c.Int(), CResult.TwoWords),
        new("__lshrdi3", 3, c => c.Long() >>> c.Int(), CResult.TwoWords),
        new("__clzsi2", 1, c => 32 - FloatFormat.LengthOf(c.Word())),
        new("__ctzsi2", 1, c => c.Word() is var value && value != 0 ? FloatFormat.LengthOf(value & -value) - 1 : 32),
        new("__popcountsi2", 1, c => Convert.ToString(c.Word(), 2).Count(bit => bit == '1')),
        new("__bswapsi2", 1, c => SwapBytes(c.Word())),
        new("__floatdidf", 2, c => RealOf(c.Long(), FloatFormat.Double), CResult.Double),
        new("__floatundidf", 2, c => RealOf((ulong)c.Long(), FloatFormat.Double), CResult.Double),
        new("__floatdisf", 2, c => RealOf(c.Long(), FloatFormat.Single), CResult.Single),
        new("__floatundisf", 2, c => RealOf((ulong)c.Long(), FloatFormat.Single), CResult.Single),
        new("__fixdfdi", 2, c => Truncate(c.Double()), CResult.TwoWords),
        new("__fixunsdfdi", 2, c => Truncate(c.Double()), CResult.TwoWords),
        new("__fixsfdi", 1, c => Truncate(c.Single()), CResult.TwoWords),
        new("__fixunssfdi", 1, c => Truncate(c.Single()), CResult.TwoWords),
        CFunction.Void("__assert_fail", 3, FailAssertion, CResult.Never),
    ];

    public static long Allocate(CCall c, long size) => (long)(c.Process.Allocations.Allocate((ulong)size, c.Caller)?.Address ?? 0);

    private static CFunction Maths(string name, Func<double, double> function) => CFunction.Real(name, 2, c => function(c.Double()));

    private static long RealOf(BigInteger value, FloatFormat format) => (long)(ulong)SoftFloat.FromInteger(value, format, Rounding.Nearest).Bits;

    private static long Truncate(double value) => Math.Abs(value) < 2e19 ? (long)(ulong)(new BigInteger(value) & ulong.MaxValue) : -1;

    private static void FailAssertion(CCall c)
    {
        var (condition, file, line) = (c.Text(), c.Text(), c.Word());
        Array.ForEach(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{file}:{line}: assertion failed: {condition}\n")), c.State.Host.WriteError);
        c.State.Halt(AbortStatus);
    }

    private static long SwapBytes(long word) => (word << 24) | ((word & 0xFF00) << 8) | ((word >> 8) & 0xFF00) | (word >> 24);

    private static long Divisor(CCall c) => c.Long() is not 0 and var divisor ? divisor : throw new MachineFault(FaultKind.DivideByZero, "division by zero");

    private static long AllocateZeros(CCall c, ulong size)
    {
        var address = Allocate(c, (long)size);
        CStrings.Fill(c, address, 0, address == 0 ? 0 : (long)size);
        return address;
    }

    private static long Reallocate(CCall c, long address, long size)
    {
        var (old, moved) = (address == 0 ? 0 : (long)LiveBlock(c, address).Size, address != 0 && size == 0 ? 0 : Allocate(c, size));
        if (moved != 0 || size == 0)
        {
            CStrings.Move(c, moved, address, Math.Min(old, size));
            Free(c, address);
        }

        return moved;
    }

    private static void Free(CCall c, long address)
    {
        if (address != 0)
        {
            c.Process.Allocations.Free(LiveBlock(c, address).Address, c.Caller);
        }
    }

    private static HeapBlock LiveBlock(CCall c, long address) => c.Process.Allocations.BlockBefore((ulong)address) switch
    {
        { FreedAt: null } block when block.Address == (ulong)address => block,
        { FreedAt: { } site } block when block.Address == (ulong)address =>
            throw new MachineFault(FaultKind.DoubleFree, $"the block at 0x{address:x} was already freed at {c.State.Describe(site)}") { Cause = site },
        _ => throw new MachineFault(FaultKind.InvalidAddress, $"0x{address:x} is not an address that malloc gave"),
    };

    private static long? ReadDouble(CScanner scanner) => scanner.ReadReal(FloatFormat.Double);

    private static long ParseDecimal(CCall c) => Parse(c, c.Word(), 0, scanner => CScanner.Clamp(scanner.ReadInteger(10) ?? 0, 32, isSigned: true));

    private static long ParseInteger(CCall c, int bits, bool isSigned) => Parse(c, c.Word(), c.Word(), scanner =>
    {
        var value = scanner.ReadInteger(c.Int()) ?? 0;
        if ((isSigned ? value < 0 ? ~value : value : BigInteger.Abs(value)) >> (isSigned ? bits - 1 : bits) != 0)
        {
            CErrors.Set(c, CErrors.OutOfRange);
        }

        return CScanner.Clamp(value, bits, isSigned);
    });

    private static long Parse(CCall c, long text, long endPointer, Func<CScanner, long?> read)
    {
        var scanner = new CScanner(c, c.SourceAt(text));
        var value = read(scanner);
        if (endPointer != 0)
        {
            c.Store(endPointer, text + scanner.NumberEnd, 4);
        }

        return value ?? 0;
    }

    // A run has no clock. Programs ask for the time to seed rand, so it follows the run's seed.
    private static long Time(CCall c)
    {
        var now = (long)(c.State.Host.NextRandom() >> 34);
        if (c.Word() is not 0 and var address)
        {
            c.Store(address, now, 4);
        }

        return now;
    }
}

/// <summary>The additive generator behind glibc's rand, so that a seed gives the numbers that it gives on Linux.</summary>
internal sealed class CRandom
{
    private const int Length = 31, Lag = 3, Discarded = 310;

    private readonly int[] terms = new int[Length];
    private int oldest = Lag;

    public CRandom(int seed)
    {
        terms[0] = seed == 0 ? 1 : seed;
        for (var i = 1; i < Length; i++)
        {
            terms[i] = (int)(((16807L * terms[i - 1] % int.MaxValue) + int.MaxValue) % int.MaxValue);
        }

        for (var i = 0; i < Discarded; i++)
        {
            Next();
        }
    }

    public int Next()
    {
        var sum = terms[oldest] += terms[(oldest + Length - Lag) % Length];
        oldest = (oldest + 1) % Length;
        return sum >>> 1;
    }

    public CRandom Clone()
    {
        var copy = new CRandom(1) { oldest = oldest };
        terms.CopyTo(copy.terms, 0);
        return copy;
    }
}

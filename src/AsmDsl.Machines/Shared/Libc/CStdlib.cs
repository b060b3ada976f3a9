using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The functions of stdlib.h.</summary>
internal static class CStdlib
{
    /// <summary>What a shell reports for a process that SIGABRT ended.</summary>
    public const int AbortStatus = 134;

    private const int ProcessNumber = 1000;

    public static CFunction[] Functions() =>
    [
        CFunction.NoReturn("exit", 1, c => c.State.Halt((byte)c.Word())),
        CFunction.NoReturn("_exit", 1, c => c.State.Halt((byte)c.Word())),
        CFunction.NoReturn("abort", 0, c => c.State.Halt(AbortStatus)),
        new("malloc", 1, c => Allocate(c, c.Word())),
        new("calloc", 2, c => AllocateZeros(c, (ulong)c.Word() * (ulong)c.Word())),
        new("realloc", 2, c => Reallocate(c, c.Word(), c.Word())),
        CFunction.Void("free", 1, c => Free(c, c.Word())),
        new("atoi", 1, ParseDecimal),
        new("atol", 1, ParseDecimal),
        new("strtol", 3, c => ParseInteger(c, 32, isSigned: true)),
        new("strtoul", 3, c => ParseInteger(c, 32, isSigned: false)),
        new("strtoll", 3, c => ParseInteger(c, 64, isSigned: true)) { Result = CTypes.LongLong },
        new("strtoull", 3, c => ParseInteger(c, 64, isSigned: false)) { Result = CTypes.LongLong },
        new("atof", 1, c => Parse(c, c.Word(), 0, ReadDouble)) { Result = CTypes.Double },
        new("strtod", 2, c => Parse(c, c.Word(), c.Word(), ReadDouble)) { Result = CTypes.Double },
        new("abs", 1, c => Math.Abs((long)c.Int())),
        new("labs", 1, c => Math.Abs((long)c.Int())),
        new("rand", 0, c => c.Process.Random.Next()),
        new("random", 0, c => c.Process.Random.Next()),
        CFunction.Void("srand", 1, c => c.Process.Random = new CRandom(c.Int())),
        CFunction.Void("srandom", 1, c => c.Process.Random = new CRandom(c.Int())),
        new("time", 1, CTime.Time),
        new("sleep", 1, c => CTime.Sleep(c, c.Word() * 1_000_000)),
        new("usleep", 1, c => CTime.Sleep(c, c.Word())),
        CErrors.Perror,
    ];

    /// <summary>Those that came after the first release, and so have later numbers.</summary>
    public static CFunction[] LaterFunctions() =>
    [
        new("atoll", 1, c => Parse(c, c.Word(), 0, reader => ReadDecimal(reader, 64))) { Result = CTypes.LongLong },
        new("strtof", 2, c => Parse(c, c.Word(), c.Word(), reader => reader.ReadReal(FloatFormat.Single))) { Result = CTypes.Float },
        new("llabs", [CTypes.LongLong], CTypes.LongLong, c => Magnitude(c.Long())),
        new("getpid", 0, _ => ProcessNumber),

        // A run has no environment, users or groups.
        new("getenv", 1, _ => 0),
        new("getpwuid", 1, _ => 0),
        new("getgrgid", 1, _ => 0),
    ];

    public static long Allocate(CCall c, long size) => (long)(c.Process.Allocations.Allocate((ulong)size, c.Caller)?.Address ?? 0);

    public static long AllocateZeros(CCall c, ulong size)
    {
        var address = Allocate(c, (long)size);
        CStrings.Fill(c, address, 0, address == 0 ? 0 : (long)size);
        return address;
    }

    public static long Reallocate(CCall c, long address, long size)
    {
        var oldSize = address == 0 ? 0 : (long)LiveBlock(c, address).Size;
        var onlyFrees = address != 0 && size == 0;
        var moved = onlyFrees ? 0 : Allocate(c, size);
        if (moved != 0 || size == 0)
        {
            CStrings.Move(c, moved, address, Math.Min(oldSize, size));
            Free(c, address);
        }

        return moved;
    }

    public static void Free(CCall c, long address)
    {
        if (address != 0)
        {
            c.Process.Allocations.Free(LiveBlock(c, address).Address, c.Caller);
        }
    }

    private static HeapBlock LiveBlock(CCall c, long address)
    {
        var block = c.Process.Allocations.BlockBefore((ulong)address);
        if (block is null || block.Address != (ulong)address)
        {
            throw new MachineFault(FaultKind.InvalidAddress, $"0x{address:x} is not an address that malloc gave");
        }

        if (block.FreedAt is { } site)
        {
            var message = $"the block at 0x{address:x} was already freed at {c.State.Describe(site)}";
            throw new MachineFault(FaultKind.DoubleFree, message) { Cause = site };
        }

        return block;
    }

    private static long? ReadDouble(CNumberReader reader) => reader.ReadReal(FloatFormat.Double);

    private static long Magnitude(long value) => value < 0 ? -value : value;

    private static long ReadDecimal(CNumberReader reader, int bits) =>
        CNumberReader.Clamp(reader.ReadInteger(10) ?? 0, bits, isSigned: true);

    private static long ParseDecimal(CCall c) => Parse(c, c.Word(), 0, reader => ReadDecimal(reader, 32));

    private static long ParseInteger(CCall c, int bits, bool isSigned) => Parse(c, c.Word(), c.Word(), reader =>
    {
        var value = reader.ReadInteger(radix: c.Int()) ?? 0;
        if (!Fits(value, bits, isSigned))
        {
            CErrors.Set(c, ErrorNumbers.OutOfRange);
        }

        return CNumberReader.Clamp(value, bits, isSigned);
    });

    /// <summary>strtoul accepts a minus sign, so only the magnitude of an unsigned number has to fit.</summary>
    private static bool Fits(BigInteger value, int bits, bool isSigned)
    {
        var limit = BigInteger.One << (isSigned ? bits - 1 : bits);
        return isSigned ? value >= -limit && value < limit : BigInteger.Abs(value) < limit;
    }

    private static long Parse(CCall c, long text, long endPointer, Func<CNumberReader, long?> read)
    {
        var reader = new CNumberReader(c.SourceAt(text));
        var value = read(reader);
        if (endPointer != 0)
        {
            c.Store(endPointer, text + reader.NumberEnd, 4);
        }

        return value ?? 0;
    }
}

using System.Numerics;
using AsmDsl.Debugging;
using AsmDsl.Semantics;

namespace AsmDsl.Editing.Adapter;

/// <summary>The requests of the editor's memory view, which knows only bytes.</summary>
/// <remarks>
/// A reference is the address of a cell, and offsets from it count bytes. A wider cell shows as its bytes in the machine's order,
/// and an unbounded one as its low eight.
/// </remarks>
internal sealed class MemoryRequests(Debugger debugger)
{
    private const int MostBytes = 1 << 20;

    private MemorySpace Space => debugger.Processor.Machine.DataSpace;

    private Int128 Size => ((Int128)Space.AddressMask + 1) * Space.CellBytes;

    public object Read(Fields request)
    {
        var start = StartOf(request);
        var count = Math.Min(request.RequiredNumber("count"), MostBytes);
        var bytes = new byte[start < 0 ? 0 : (int)Int128.Clamp(Size - start, 0, count)];
        for (var i = 0; i < bytes.Length; i++)
        {
            var (address, shift) = Locate(start + i);
            bytes[i] = (byte)(ReadCell(address) >> shift);
        }

        return new
        {
            Address = Places.Reference(Locate(Int128.Max(0, start)).Address),
            Data = Convert.ToBase64String(bytes),
            UnreadableBytes = start < 0 ? (int)Int128.Min(count, -start) : count - bytes.Length,
        };
    }

    public object Write(Fields request)
    {
        var start = StartOf(request);
        var bytes = Convert.FromBase64String(request.RequiredText("data"));
        if (start < 0 || start + bytes.Length > Size)
        {
            throw new DebuggerException("that is outside the machine's memory");
        }

        var cells = new SortedDictionary<ulong, ulong>();
        for (var i = 0; i < bytes.Length; i++)
        {
            var (address, shift) = Locate(start + i);
            var cell = cells.TryGetValue(address, out var changed) ? changed : ReadCell(address);
            cells[address] = (cell & ~(0xFFUL << shift)) | ((ulong)bytes[i] << shift);
        }

        var values = cells.Values.Select(cell => Space.CellBits == Bits.Unbounded ? (long)cell : (BigInteger)cell);
        debugger.WriteMemory(Space, Locate(start).Address, Space.CellBits, [.. values]);
        return new { BytesWritten = bytes.Length };
    }

    private Int128 StartOf(Fields request)
    {
        var address = debugger.Expressions.Address(request.RequiredText("memoryReference"), Space).Address;
        return ((Int128)address * Space.CellBytes) + (request.Number("offset", long.MinValue, long.MaxValue) ?? 0);
    }

    private (ulong Address, int Shift) Locate(Int128 position)
    {
        var index = (int)(position % Space.CellBytes);
        return ((ulong)(position / Space.CellBytes), 8 * (Space.IsBigEndian ? Space.CellBytes - 1 - index : index));
    }

    private ulong ReadCell(ulong address)
    {
        var bits = debugger.Processor.Memory(Space).Peek(address);
        return Space.CellBits == Bits.Unbounded ? (ulong)(debugger.Processor.DecodeInteger(bits) & ulong.MaxValue) : bits;
    }
}

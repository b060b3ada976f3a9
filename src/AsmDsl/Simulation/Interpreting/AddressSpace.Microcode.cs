using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AsmDsl.Simulation.Interpreting;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AsmDsl.Simulation;

// The short cuts that microcode takes. Each handles only the commonest case, and leaves the rest to the general method.
internal sealed partial class AddressSpace
{
    /// <summary>False if an instruction has changed, and also if only <see cref="HoldsCode"/> can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SurelyHolds(in CodeBits bits)
    {
        if (codeStart != bits.PageStart)
        {
            return false;
        }

        return codePage == bits.ImagePage
            || (flat is null && (ReadUInt64LittleEndian(BytesAt(codePage, bits.WordOffset)) & bits.Mask) == bits.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Load(AccessShape shape, ulong address)
    {
        address &= shape.AddressMask;
        ref var entry = ref EntryFor(address);
        if (entry.ReadTag == TagOf(shape, address) && Watcher is null)
        {
            var bytes = BytesAt(entry.Page, (address & offsetMask) * shape.CellBytes);
            switch (shape.Bytes)
            {
                case 1:
                    return bytes[0];
                case 2:
                    return shape.IsBigEndian ? ReadUInt16BigEndian(bytes) : ReadUInt16LittleEndian(bytes);
                case 3 when shape.IsBigEndian:
                    return (uint)(ReadUInt16BigEndian(bytes) << 8) | bytes[2];
                case 4:
                    return shape.IsBigEndian ? ReadUInt32BigEndian(bytes) : ReadUInt32LittleEndian(bytes);
                case 8 when !shape.IsBigEndian:
                    return ReadUInt64LittleEndian(bytes);
            }
        }

        return LoadInGeneral(shape, address);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(AccessShape shape, ulong address, ulong value)
    {
        address &= shape.AddressMask;
        ref var entry = ref EntryFor(address);
        if (entry.WriteTag == TagOf(shape, address) && Watcher is null)
        {
            Version++;
            var bytes = BytesAt(entry.Page, (address & offsetMask) * shape.CellBytes);
            var ordered = shape.IsBigEndian ? ReverseEndianness(value) >> (64 - (8 * shape.Bytes)) : value;
            switch (shape.Bytes)
            {
                case 1:
                    bytes[0] = (byte)ordered;
                    return;
                case 2:
                    WriteUInt16LittleEndian(bytes, (ushort)ordered);
                    return;
                case 3:
                    WriteUInt16LittleEndian(bytes, (ushort)ordered);
                    bytes[2] = (byte)(ordered >> 16);
                    return;
                case 4:
                    WriteUInt32LittleEndian(bytes, (uint)ordered);
                    return;
                case 8:
                    WriteUInt64LittleEndian(bytes, ordered);
                    return;
            }
        }

        StoreInGeneral(shape, address, value);
    }

    /// <summary>Eight bytes, without a check of bounds. The caller touches only those that it knows to be in the page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<byte> BytesAt(byte[] page, ulong offset) =>
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(page), (nuint)offset), sizeof(ulong));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong TagOf(AccessShape shape, ulong address) => ((address + shape.Reach) & ~offsetMask) | (address & shape.AlignmentMask);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong LoadInGeneral(AccessShape shape, ulong address) => Load(address, shape.Cells);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StoreInGeneral(AccessShape shape, ulong address, ulong value) => Store(address, value, shape.Cells);
}

using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>A growing array of memory cells, each stored as little-endian bytes. Cells never written are blank.</summary>
internal sealed class CellBuffer(MemorySpace space, byte[]? bytes = null)
{
    private readonly int cellBytes = space.CellBytes;

    /// <summary>The storage, of which the first <see cref="Count"/> cells are in use.</summary>
    public byte[] Bytes { get; private set; } = bytes ?? [];

    /// <summary>The number of cells up to the last one written.</summary>
    public int Count { get; private set; } = (bytes?.Length ?? 0) / space.CellBytes;

    public ulong this[long index]
    {
        get
        {
            if (index >= Count)
            {
                return space.Blank;
            }

            ulong cell = 0;
            for (var i = cellBytes - 1; i >= 0; i--)
            {
                cell = (cell << 8) | Bytes[(index * cellBytes) + i];
            }

            return cell;
        }

        set => Write(index, value, 1);
    }

    /// <summary>Reads a value of several cells, in the space's order.</summary>
    public ulong Read(long index, int cells)
    {
        ulong value = 0;
        for (var i = 0; i < cells; i++)
        {
            var cell = this[index + (space.IsBigEndian ? i : cells - 1 - i)];
            value = (value << (cellBytes * 8)) | cell;
        }

        return value;
    }

    /// <summary>Writes a value over several cells, in the space's order.</summary>
    public void Write(long index, ulong value, int cells)
    {
        Extend(index + cells);
        var storage = Bytes;

        // The commonest case, which needs no inner loop.
        if (cellBytes == 1 && space.IsBigEndian)
        {
            for (var at = index + cells - 1; at >= index; at--)
            {
                storage[at] = (byte)value;
                value >>= 8;
            }

            return;
        }

        // From the least significant cell.
        for (var i = 0; i < cells; i++)
        {
            var cell = index + (space.IsBigEndian ? cells - 1 - i : i);
            var start = cell * cellBytes;
            for (var at = start; at < start + cellBytes; at++)
            {
                storage[at] = (byte)value;
                value >>= 8;
            }
        }
    }

    public void CopyFrom(CellBuffer source, long index)
    {
        if (source.Count > 0)
        {
            Extend(index + source.Count);
            Buffer.BlockCopy(source.Bytes, 0, Bytes, (int)index * cellBytes, source.Count * cellBytes);
        }
    }

    private void Extend(long count)
    {
        if (count * cellBytes > Bytes.Length)
        {
            var capacity = Math.Max(count * cellBytes, Math.Max(64, Bytes.Length * 2L));
            var grown = Bytes;
            Array.Resize(ref grown, checked((int)capacity));
            Bytes = grown;
        }

        for (var i = Count; space.Blank != 0 && i < count; i++)
        {
            Bytes[i] = space.Blank;
        }

        Count = Math.Max(Count, (int)count);
    }
}

using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>
/// Hands out blocks of a range of addresses, and remembers them. Its records are outside the machine's memory, so a program cannot
/// damage them. Blocks lie apart, and a freed one waits in quarantine before it is used again, so that a stray access can be traced.
/// </summary>
/// <remarks>
/// The list of blocks is sorted by address and only grows, so an index into it stays valid. A freed block's index is first in the
/// quarantine, oldest first, and then among the reusable places of its size. Blocks are never split or joined.
/// </remarks>
/// <param name="start">The first address of the range.</param>
/// <param name="length">Its number of cells.</param>
/// <param name="alignment">Blocks start at multiples of this power of two, with at least as many cells between them.</param>
internal sealed class Heap(ulong start, ulong length, int alignment)
{
    private const ulong QuarantineLimit = 1 << 20;

    private readonly List<HeapBlock> blocks = [];
    private readonly Queue<int> quarantine = new();
    private readonly Dictionary<ulong, Stack<int>> reusable = [];
    private ulong used, quarantined;

    /// <summary>The blocks by address. A freed one stays until its place is used again.</summary>
    public IReadOnlyList<HeapBlock> Blocks => blocks;

    /// <summary>Is told of each block that is allocated or freed.</summary>
    public Action<HeapBlock>? Changed { get; set; }

    /// <summary>Whether each block starts where the last ended, as when a program moves the end of its data.</summary>
    public bool IsContiguous { get; init; }

    /// <summary>The address after all that has been handed out.</summary>
    public ulong End => start + used;

    public Heap Clone()
    {
        var copy = new Heap(start, length, alignment)
        {
            IsContiguous = IsContiguous,
            Changed = Changed,
            used = used,
            quarantined = quarantined,
        };
        copy.blocks.AddRange(blocks.Select(block => block with { }));
        foreach (var index in quarantine)
        {
            copy.quarantine.Enqueue(index);
        }

        foreach (var places in reusable)
        {
            copy.reusable[places.Key] = new Stack<int>(places.Value.Reverse());
        }

        return copy;
    }

    public bool Covers(ulong address) => address - start < length;

    /// <summary>Hands out nothing below an address, because something else is there.</summary>
    public void SkipTo(ulong address) => used = Math.Min(length, Math.Max(End, address) - start);

    /// <summary>A new block, or null if there is no room.</summary>
    public HeapBlock? Allocate(ulong size, ulong site)
    {
        if (size > length)
        {
            return null;
        }

        var room = RoomFor(size);
        var isFull = room > length - used;
        ShrinkQuarantine(isFull ? 0 : QuarantineLimit);
        if (reusable.TryGetValue(room, out var places) && places.Count > 0)
        {
            var index = places.Pop();
            blocks[index] = new HeapBlock(blocks[index].Address, size, site);
            return Announce(blocks[index]);
        }

        if (isFull)
        {
            return null;
        }

        blocks.Add(new HeapBlock(End + (IsContiguous ? 0 : (ulong)alignment), size, site));
        used += room;
        return Announce(blocks[blocks.Count - 1]);
    }

    /// <summary>Frees the live block that starts at an address. Returns false if there is none.</summary>
    public bool Free(ulong address, ulong site)
    {
        var index = IndexBefore(address);
        var block = index < 0 ? null : blocks[index];
        if (block is not { FreedAt: null } || block.Address != address)
        {
            return false;
        }

        block.FreedAt = site;
        Announce(block);
        quarantine.Enqueue(index);
        quarantined += RoomFor(block.Size);
        return true;
    }

    /// <summary>The last block that starts at or before an address: the one that holds it, or that it has run past.</summary>
    public HeapBlock? BlockBefore(ulong address) => IndexBefore(address) is >= 0 and var index ? blocks[index] : null;

    private HeapBlock Announce(HeapBlock block)
    {
        Changed?.Invoke(block);
        return block;
    }

    private int IndexBefore(ulong address)
    {
        var low = 0;
        var high = blocks.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (blocks[middle].Address > address)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low - 1;
    }

    /// <summary>Rounds up by at most an eighth, so that blocks of similar sizes can take each other's places.</summary>
    private ulong RoomFor(ulong size)
    {
        if (IsContiguous)
        {
            return (ulong)Bits.AlignUp((long)size, alignment);
        }

        long step = alignment;
        while ((ulong)step * 16 < size)
        {
            step *= 2;
        }

        return (ulong)(Bits.AlignUp((long)size, step) + alignment);
    }

    private void ShrinkQuarantine(ulong cells)
    {
        while (quarantined > cells)
        {
            var index = quarantine.Dequeue();
            var room = RoomFor(blocks[index].Size);
            quarantined -= room;
            if (!reusable.TryGetValue(room, out var places))
            {
                places = reusable[room] = new Stack<int>();
            }

            places.Push(index);
        }
    }
}

using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unbounded;
using static System.FormattableString;

namespace AsmDsl.Machines.Hram0;

/// <summary>Knows exactly which data addresses are safe: the static data and input, live blocks, and the spans that C# has lent.</summary>
/// <remarks>
/// <see cref="Hram0Cpu.Marks"/> caches the answer, so that a load or store seldom has to ask. What the rest relies on:
/// <list type="bullet">
/// <item>A marked address is safe. An unmarked one may be safe too, and <see cref="Reach"/> decides.</item>
/// <item>The start of a block is marked when it is allocated, and the rest as it is touched. So a block of any size costs only what the
/// program uses of it. Every marked range is remembered, to be unmarked when the block is freed.</item>
/// <item>Addresses are never reused. Blocks are in order of address, with a gap after each. Freed ones stay, for messages.</item>
/// <item>An address from <see cref="FarCells.First"/> up is never marked.</item>
/// </list>
/// </remarks>
internal sealed class Hram0Heap(IMachineState machine, Hram0Cpu cpu, long fixedLength, long gap)
{
    private const int MarkedAtOnce = 64;
    private const int MarkedLater = 1024;
    private const int MostBlocks = 1 << 24;

    private readonly List<Block> blocks = [];

    // By the start of their block.
    private readonly Dictionary<BigInteger, List<(long Start, long End)>> laterMarks = [];
    private readonly List<(long Start, long End)> loans = [];
    private readonly FarCells far = new();
    private BigInteger next = fixedLength + gap;

    /// <summary>The number of words of static data and input, which are always safe.</summary>
    public long FixedLength => fixedLength;

    public IEnumerable<(ulong Size, ulong AllocatedAt)> LiveBlocks => blocks
        .Where(block => block.FreedAt is null)
        .Select(block => ((ulong)BigInteger.Min(block.Size, ulong.MaxValue), (ulong)block.AllocatedAt!));

    public Hram0Heap Clone()
    {
        var copy = new Hram0Heap(machine, cpu, fixedLength, gap) { next = next };
        copy.blocks.AddRange(blocks);
        copy.loans.AddRange(loans);
        copy.far.CopyFrom(far);
        foreach (var marks in laterMarks)
        {
            copy.laterMarks[marks.Key] = [.. marks.Value];
        }

        return copy;
    }

    public ulong Allocate(ulong size)
    {
        if (blocks.Count == MostBlocks)
        {
            var message = Invariant($"the program has allocated {MostBlocks} blocks, which is as many as one run can keep track of");
            throw new MachineFault(FaultKind.MemoryLimit, message);
        }

        var block = new Block(next, next + machine.DecodeInteger(size), (uint)machine.Pc, null);
        blocks.Add(block);
        next = block.End + gap;
        Mark(FirstMarks(block));
        return machine.EncodeInteger(block.Start);
    }

    public void Free(ulong word)
    {
        var address = machine.DecodeInteger(word);
        var index = IndexAtOrBefore(address);
        if (index < 0)
        {
            return;
        }

        // Anything but the start of a live block is ignored.
        var block = blocks[index];
        if (block.FreedAt is not null || block.Start != address)
        {
            return;
        }

        blocks[index] = block with { FreedAt = (uint)machine.Pc };
        Unmark(FirstMarks(block));
        if (laterMarks.TryGetValue(address, out var ranges))
        {
            ranges.ForEach(Unmark);
        }
    }

    /// <summary>Makes safe the cells in which C# passes a span.</summary>
    public void Lend(long start, long cells)
    {
        loans.Add((start, start + cells));
        Mark((start, start + cells));
    }

    public void RecallLoans()
    {
        loans.ForEach(Unmark);
        loans.Clear();
    }

    /// <summary>Undoes every mark and zeroes every block, for a new heap to take the place of this one.</summary>
    public void Discard()
    {
        RecallLoans();
        foreach (var range in blocks.Select(FirstMarks).Concat(laterMarks.Values.SelectMany(ranges => ranges)))
        {
            Unmark(range);
            for (var cell = Math.Max(range.Start, fixedLength); cell < range.End; cell++)
            {
                machine.Store(cpu.Data, (ulong)cell, 0);
            }
        }

        foreach (var cell in far.Given)
        {
            machine.Store(cpu.Data, cell, 0);
        }
    }

    /// <summary>The cell of an address that has no mark. It faults unless the address is safe.</summary>
    public ulong Reach(ulong word, bool isStore)
    {
        var address = machine.DecodeInteger(word);
        var index = IndexAtOrBefore(address);
        var block = index >= 0 ? blocks[index] : new Block(0, fixedLength, AllocatedAt: null, FreedAt: null);
        var isInBlock = address.Sign >= 0 && address < block.End;
        if (!isInBlock || block.FreedAt is not null)
        {
            var access = Invariant($"{(isStore ? "sto to" : "lod from")} address {address}");
            throw new MachineFault(FaultKind.InvalidAddress, Explain(access, address, block))
            {
                Address = word,
                Cause = block.FreedAt ?? block.AllocatedAt,
                Access = isStore ? MemoryAccess.Write : MemoryAccess.Read,
            };
        }

        if (address < FarCells.First)
        {
            MarkAround((long)address, block);
        }

        return far.CellOf(address);
    }

    private static (long Start, long End) FirstMarks(Block block) => block.Start < FarCells.First - MarkedAtOnce
        ? ((long)block.Start, (long)BigInteger.Min(block.End, block.Start + MarkedAtOnce))
        : default;

    private static string Words(BigInteger count) => Invariant($"{count} {(count.IsOne ? "word" : "words")}");

    /// <summary>Marks the part of a block that is in the same aligned stretch as an address.</summary>
    private void MarkAround(long address, Block block)
    {
        var aligned = address & -MarkedLater;
        var start = (long)BigInteger.Max(block.Start, aligned);
        var end = (long)BigInteger.Min(block.End, aligned + MarkedLater);
        if (!laterMarks.TryGetValue(block.Start, out var ranges))
        {
            ranges = [];
            laterMarks[block.Start] = ranges;
        }

        ranges.Add((start, end));
        Mark((start, end));
    }

    /// <summary>Says why an address is not safe, given the last block that starts at or before it.</summary>
    private string Explain(string access, BigInteger address, Block before)
    {
        if (address.Sign < 0)
        {
            return $"never allocated: {access}, but addresses start at 0";
        }

        if (address < before.End)
        {
            return $"use after free: {access}, in {Describe(before)}";
        }

        return DescribePlaceInGap(address, before) is { } place
            ? $"overflow into the gap: {access}, {place}"
            : $"never allocated: {access}, which is beyond {Describe(before)}";
    }

    /// <summary>How far an address is from the nearest block or lent span, or null if it is in no gap.</summary>
    private string? DescribePlaceInGap(BigInteger address, Block before)
    {
        var past = address - before.End;
        if (past < gap)
        {
            var after = IndexAtOrBefore(address) + 1;
            var isNearerToNext = after < blocks.Count && blocks[after].Start - address <= past;
            return isNearerToNext
                ? $"{Words(blocks[after].Start - address)} before {Describe(blocks[after])}"
                : $"{Words(past + 1)} past {Describe(before)}";
        }

        var index = loans.FindLastIndex(loan => loan.Start <= address);
        if (index >= 0 && address - loans[index].End < gap)
        {
            return Invariant($"{Words(address - loans[index].End + 1)} past the span that was passed at {loans[index].Start}");
        }

        return null;
    }

    private string Describe(Block block)
    {
        if (block.AllocatedAt is not { } site)
        {
            return $"the static data and input ({Words(fixedLength)})";
        }

        var description = Invariant($"the block of {Words(block.Size)} at {block.Start} that was allocated at {machine.Describe(site)}");
        return block.FreedAt is { } freed ? $"{description} and freed at {machine.Describe(freed)}" : description;
    }

    /// <summary>The index of the last block that starts at or before an address, or -1.</summary>
    private int IndexAtOrBefore(BigInteger address)
    {
        var low = 0;
        var high = blocks.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (blocks[middle].Start > address)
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

    private void Mark((long Start, long End) range) => FillMarks(range, 1);

    private void Unmark((long Start, long End) range) => FillMarks(range, 0);

    private void FillMarks((long Start, long End) range, ulong mark)
    {
        for (var address = range.Start; address < range.End; address++)
        {
            machine.Store(cpu.Marks, (ulong)address, mark);
        }
    }

    /// <summary>A block, with the addresses of its mal and its fre. The static data and input are a block that has neither.</summary>
    private readonly record struct Block(BigInteger Start, BigInteger End, uint? AllocatedAt, uint? FreedAt)
    {
        public BigInteger Size => End - Start;
    }
}

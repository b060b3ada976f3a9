using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unbounded;
using static System.FormattableString;

namespace AsmDsl.Machines.Hram0;

/// <summary>
/// Knows exactly which data addresses are safe. <see cref="Hram0Cpu.Marks"/> caches the answer for the instructions: the start of a block
/// is marked when it is allocated and the rest as it is touched, so a block of any size costs only what the program uses of it.
/// </summary>
internal sealed class Hram0Heap(IMachineState machine, Hram0Cpu cpu, long fixedLength, long gap)
{
    private const int MarkedAtOnce = 64, MarkedLater = 1024, MostBlocks = 1 << 24;

    // In order of address, freed ones included.
    private readonly List<Block> blocks = [];
    private readonly Dictionary<BigInteger, List<(long Start, long End)>> laterMarks = [];
    private readonly List<(long Start, long End)> loans = [];
    private readonly FarCells far = new();
    private BigInteger next = fixedLength + gap;

    /// <summary>The number of words of static data and input, which are always safe.</summary>
    public long FixedLength => fixedLength;

    public IEnumerable<(ulong Size, ulong AllocatedAt)> LiveBlocks =>
        blocks.Where(block => block.FreedAt is null).Select(block => ((ulong)BigInteger.Min(block.End - block.Start, ulong.MaxValue), (ulong)block.AllocatedAt!));

    public Hram0Heap Clone()
    {
        var copy = new Hram0Heap(machine, cpu, fixedLength, gap) { next = next };
        copy.blocks.AddRange(blocks);
        copy.loans.AddRange(loans);
        copy.far.CopyFrom(far);
        laterMarks.ToList().ForEach(marks => copy.laterMarks[marks.Key] = [.. marks.Value]);
        return copy;
    }

    public ulong Allocate(ulong size)
    {
        if (blocks.Count == MostBlocks)
        {
            throw new MachineFault(FaultKind.MemoryLimit, Invariant($"the program has allocated {MostBlocks} blocks, which is as many as one run can keep track of"));
        }

        var block = new Block(next, next + machine.DecodeInteger(size), (uint)machine.Pc, null);
        blocks.Add(block);
        next = block.End + gap;
        Fill(FirstMarks(block), 1);
        return machine.EncodeInteger(block.Start);
    }

    public void Free(ulong word)
    {
        var address = machine.DecodeInteger(word);
        if (IndexAtOrBefore(address) is >= 0 and var index && blocks[index] is { FreedAt: null } block && block.Start == address)
        {
            blocks[index] = block with { FreedAt = (uint)machine.Pc };
            Fill(FirstMarks(block), 0);
            if (laterMarks.TryGetValue(address, out var ranges))
            {
                ranges.ForEach(range => Fill(range, 0));
            }
        }
    }

    /// <summary>Makes safe the cells in which C# passes a span.</summary>
    public void Lend(long start, long cells)
    {
        loans.Add((start, start + cells));
        Fill((start, start + cells), 1);
    }

    public void RecallLoans()
    {
        loans.ForEach(range => Fill(range, 0));
        loans.Clear();
    }

    /// <summary>Undoes every mark and zeroes every block, for a new heap to take the place of this one.</summary>
    public void Discard()
    {
        RecallLoans();
        foreach (var range in blocks.Select(FirstMarks).Concat(laterMarks.Values.SelectMany(ranges => ranges)))
        {
            Fill(range, 0);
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
        var block = IndexAtOrBefore(address) is >= 0 and var index ? blocks[index] : new Block(0, fixedLength, null, null);
        if (address.Sign < 0 || address >= block.End || block.FreedAt is not null)
        {
            throw new MachineFault(FaultKind.InvalidAddress, Explain(Invariant($"{(isStore ? "sto to" : "lod from")} address {address}"), address, block))
            {
                Address = word,
                Cause = block.FreedAt ?? block.AllocatedAt,
                Access = isStore ? MemoryAccess.Write : MemoryAccess.Read,
            };
        }

        if (address < FarCells.First)
        {
            var aligned = (long)address & -MarkedLater;
            var range = ((long)BigInteger.Max(block.Start, aligned), (long)BigInteger.Min(block.End, aligned + MarkedLater));
            (laterMarks.TryGetValue(block.Start, out var ranges) ? ranges : laterMarks[block.Start] = []).Add(range);
            Fill(range, 1);
        }

        return far.CellOf(address);
    }

    private static (long Start, long End) FirstMarks(Block block) =>
        block.Start < FarCells.First - MarkedAtOnce ? ((long)block.Start, (long)BigInteger.Min(block.End, block.Start + MarkedAtOnce)) : default;

    private static string Words(BigInteger count) => Invariant($"{count} {(count.IsOne ? "word" : "words")}");

    private string Explain(string access, BigInteger address, Block before)
    {
        var after = IndexAtOrBefore(address) + 1;
        var (past, ahead) = (address - before.End, after < blocks.Count ? blocks[after].Start - address : gap + 1);
        return address.Sign < 0 ? $"never allocated: {access}, but addresses start at 0"
            : past.Sign < 0 ? $"use after free: {access}, in {Describe(before)}"
            : past < gap && past >= ahead ? $"overflow into the gap: {access}, {Words(ahead)} before {Describe(blocks[after])}"
            : past < gap ? $"overflow into the gap: {access}, {Words(past + 1)} past {Describe(before)}"
            : loans.FindLastIndex(loan => loan.Start <= address) is >= 0 and var index && address - loans[index].End < gap
                ? $"overflow into the gap: {access}, {Words(address - loans[index].End + 1)} past the span that was passed at {Invariant($"{loans[index].Start}")}"
            : $"never allocated: {access}, which is beyond {Describe(before)}";
    }

    private string Describe(Block block) => block.AllocatedAt is { } site
        ? Invariant($"the block of {Words(block.End - block.Start)} at {block.Start} that was allocated at {machine.Describe(site)}")
            + (block.FreedAt is { } freed ? $" and freed at {machine.Describe(freed)}" : string.Empty)
        : $"the static data and input ({Words(fixedLength)})";

    private int IndexAtOrBefore(BigInteger address)
    {
        var (low, high) = (0, blocks.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = blocks[middle].Start > address ? (low, middle) : (middle + 1, high);
        }

        return low - 1;
    }

    private void Fill((long Start, long End) range, ulong mark)
    {
        for (var address = range.Start; address < range.End; address++)
        {
            machine.Store(cpu.Marks, (ulong)address, mark);
        }
    }

    private readonly record struct Block(BigInteger Start, BigInteger End, uint? AllocatedAt, uint? FreedAt);
}

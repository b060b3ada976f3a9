using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Keeps the <see cref="Marks"/> of data memory, and says what is wrong with an access that meets an odd one.</summary>
internal sealed class CellChecks
{
    /// <summary>The cells on each side of a span that may not be touched.</summary>
    public const int GuardCells = 16;

    // An access this close below a heap block is taken to be meant for it, and not for the block before.
    private const int Underrun = 4;

    // A reserved block that is no longer than this is a variable, not a stack.
    private const int SmallestStack = 16;

    private readonly Processor processor;
    private readonly Shadows shadows;
    private readonly UnsetValues unset;
    private readonly MemorySpace data;
    private readonly AddressSpace marks;
    private Loan[] loans = [];

    public CellChecks(Processor processor, Shadows shadows, UnsetValues unset)
    {
        (this.processor, this.shadows, this.unset) = (processor, shadows, unset);
        (data, marks) = (processor.Machine.DataSpace, processor.Memory(shadows.Cells));
        processor.Environment.Allocations?.Changed = MarkBlock;
    }

    /// <summary>Checks a load, and returns the bits of its value that are unset.</summary>
    public ulong Load(ulong address, int cells)
    {
        ulong bits = 0;
        for (var i = 0; i < cells; i++)
        {
            var isSet = Allowed(CellOf(address, cells, i), "reads").HasFlag(Marks.Set) || !shadows.TracksUnset;
            bits |= isSet ? 0 : Bits.Mask(data.CellBits) << (i * data.CellBits);
        }

        return bits;
    }

    /// <summary>Checks a store of a value with some unset bits, and marks its cells.</summary>
    public ulong Store(ulong address, int cells, ulong unsetBits, bool isPush)
    {
        // Nearly every store of the environment's, such as a window's spill, is of set bits to ordinary cells.
        if (unsetBits == 0 && marks.Load(address, cells) is var old && (old & (ulong)Shadows.Repeat(Marks.Forbidden | Marks.Code | Marks.BeyondStack, cells)) == 0)
        {
            marks.Store(address, old | (ulong)Shadows.Repeat(Marks.Set | (isPush ? Marks.Stack : 0), cells), cells);
            return 0;
        }

        for (var i = 0; i < cells; i++)
        {
            var at = CellOf(address, cells, i);
            var found = Allowed(at, "writes");
            if (isPush && found.HasFlag(Marks.BeyondStack))
            {
                RequireStackRoom(at);
            }

            if (found.HasFlag(Marks.Code))
            {
                throw new MachineFault(FaultKind.WriteToCode, $"this writes over the instruction at {processor.Describe(at)}") { Cause = at };
            }

            var isUnset = unsetBits != 0 && ((unsetBits >> (i * data.CellBits)) & Bits.Mask(data.CellBits)) == Bits.Mask(data.CellBits);
            Mark(at, 1, (isUnset ? 0 : Marks.Set) | (isPush ? Marks.Stack : 0), Marks.Set | (isPush ? Marks.BeyondStack : 0));
        }

        return 0;
    }

    public void MarkSet(ulong start, ulong length) => Mark(start, length, Marks.Set, Marks.None);

    /// <summary>A device always has a value to give.</summary>
    public void MarkDevice(MemorySpace space, ulong start, ulong length) => Mark(start, space == data ? length : 0, Marks.Set, Marks.Forbidden);

    /// <summary>Guards the ends of a string or span that a test is passing.</summary>
    public void Lend(int argument, ulong start, ulong cells)
    {
        loans = [.. loans, new Loan(argument, start, cells)];
        Mark(start - GuardCells, GuardCells, Marks.Forbidden, Marks.None);
        Mark(start + cells, GuardCells, Marks.Forbidden, Marks.None);
    }

    public void RecallLoans()
    {
        Array.ForEach(loans, loan => Mark(loan.Start - GuardCells, loan.Cells + (2 * GuardCells), Marks.None, Marks.Forbidden | Marks.Set));
        loans = [];
    }

    /// <summary>Makes everything below the stack pointer unset again.</summary>
    public void ClearStack()
    {
        foreach (var stack in processor.Program.Spaces[data.Index].Regions.Where(region => region.IsStack))
        {
            var top = processor.Peek(processor.Machine.Convention.StackPointer!);
            foreach (var (start, page) in marks.WrittenPages.Where(page => stack.Contains(page.Key) && page.Key < top))
            {
                page.AsSpan(0, (int)Math.Min(top - start, ImagePages.PageBytes)).Clear();
            }

            unset.Forget(stack.Start, stack.Length);
        }
    }

    /// <summary>The way to put back what it knows beyond the marks.</summary>
    public Action Save()
    {
        var saved = loans;
        return () => loans = saved;
    }

    public void RequireNoLeaks()
    {
        if (processor.Options.CheckLeaks && processor.Environment.LiveBlocks().ToList() is [var (size, site), ..] leaks)
        {
            var others = leaks.Count > 1 ? $", nor were {leaks.Count - 1} more" : string.Empty;
            throw new MachineFault(FaultKind.MemoryLeak, $"{NameBlock(size, site)} was never freed{others}") { Cause = site };
        }
    }

    private static string Side(ulong address, ulong start) => address < start ? "before the start" : "past the end";

    private string Count(ulong cells) => $"{cells} {(data.CellBits == 8 ? "byte" : "word")}{(cells == 1 ? string.Empty : "s")}";

    private string NameBlock(ulong size, ulong site) => $"the block of {Count(size)} allocated at {processor.Describe(site)}";

    /// <summary>The address of a value's cell, counting from its least significant.</summary>
    private ulong CellOf(ulong address, int cells, int index) => (address + (ulong)(data.IsBigEndian ? cells - 1 - index : index)) & data.AddressMask;

    private Marks At(ulong address) => (Marks)marks.Load(address, 1);

    private void Mark(ulong start, ulong length, Marks add, Marks remove)
    {
        for (var address = start; address - start < length; address++)
        {
            marks.Store(address, (ulong)((At(address) & ~remove) | add), 1);
        }
    }

    private void MarkBlock(HeapBlock block)
    {
        Mark(block.Address, block.Size, block.FreedAt is null ? Marks.None : Marks.Forbidden, Marks.Forbidden | Marks.Set);
        unset.Forget(block.Address, block.Size);
    }

    private Marks Allowed(ulong address, string verb) =>
        At(address) is var found && !found.HasFlag(Marks.Forbidden) ? found : throw (OutsideSpan(address, verb) ?? OutsideBlock(address, verb));

    private MachineFault? OutsideSpan(ulong address, string verb)
    {
        var span = loans.MinBy(loan => loan.DistanceTo(address));
        return span?.DistanceTo(address) <= GuardCells
            ? new MachineFault(
                FaultKind.OutOfBounds,
                $"this {verb} {Side(address, span.Start)} of argument {span.Argument + 1}, which has {Count(span.Cells)} at {MemoryFaults.Format(data, span.Start)}")
            : null;
    }

    private MachineFault OutsideBlock(ulong address, string verb)
    {
        var heap = processor.Environment.Allocations;
        var block = heap?.BlockBefore(address) is { } below && below.Contains(address) ? below : heap?.BlockBefore(address + Underrun);
        if (block is null)
        {
            return new MachineFault(FaultKind.OutOfBounds, $"this {verb} {MemoryFaults.Format(data, address)}, which was never allocated");
        }

        var name = NameBlock(block.Size, block.AllocatedAt);
        return block.FreedAt is { } freed && block.Contains(address)
            ? new MachineFault(FaultKind.UseAfterFree, $"this {verb} {name}, which was freed at {processor.Describe(freed)}") { Cause = freed }
            : new MachineFault(FaultKind.OutOfBounds, $"this {verb} {Side(address, block.Address)} of {name}") { Cause = block.AllocatedAt };
    }

    /// <summary>A push has overflowed if it has crept here from a neighbouring cell that is no part of the same thing.</summary>
    private void RequireStackRoom(ulong address)
    {
        if (NearestPush(address) is not { } neighbour)
        {
            return;
        }

        var map = processor.Image.SourceMap;
        var home = map.Find(data, neighbour);
        var hasOverflowed = home is { Kind: ContentKind.Reserved, Length: > SmallestStack } block
            ? address < block.Address
            : home is null && map.Find(data, address)?.Kind is ContentKind.Data or ContentKind.Instruction;
        if (hasOverflowed)
        {
            var from = home is null ? string.Empty : $" from the space set aside at {home.Location}";
            var message = $"the stack has overflowed{from} into {new StateFormatter(processor).Place(data, address)}";
            throw new MachineFault(FaultKind.StackOverflow, message) { CauseLocation = home?.Location };
        }
    }

    private ulong? NearestPush(ulong address)
    {
        for (var distance = 1UL; distance <= MarkPages.StackReach; distance++)
        {
            foreach (var neighbour in (ReadOnlySpan<ulong>)[address + distance, address - distance])
            {
                if (At(neighbour).HasFlag(Marks.Stack))
                {
                    return neighbour & data.AddressMask;
                }
            }
        }

        return null;
    }

    private sealed record Loan(int Argument, ulong Start, ulong Cells)
    {
        public ulong DistanceTo(ulong address) => address < Start ? Start - address : address + 1 - Start - Cells;
    }
}

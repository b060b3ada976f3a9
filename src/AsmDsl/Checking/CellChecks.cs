using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Keeps the <see cref="ShadowFlags"/> of data memory, and says what is wrong with an access that they forbid.</summary>
internal sealed class CellChecks
{
    private const int GuardCells = GuardedSpan.GuardCells;

    // An access this close below a heap block is taken to be meant for it, and not for the block before.
    private const int Underrun = 4;

    // A reserved block that is no longer than this is a variable, not a stack.
    private const int SmallestStack = 16;

    private readonly Processor processor;
    private readonly ShadowLayout shadows;
    private readonly UnsetValues unset;
    private readonly MemorySpace data;
    private readonly AddressSpace shadow;

    public CellChecks(Processor processor, ShadowLayout shadows, UnsetValues unset)
    {
        this.processor = processor;
        this.shadows = shadows;
        this.unset = unset;
        data = processor.Machine.DataSpace;
        shadow = processor.Memory(shadows.Cells);
        processor.Environment.Allocations?.Changed = MarkBlock;
    }

    /// <summary>The strings and spans of the call that is under way. The array is replaced, never changed.</summary>
    public GuardedSpan[] Spans { get; set; } = [];

    /// <summary>Checks a load, and returns the bits of its value that are unset.</summary>
    public ulong Load(ulong address, int cells)
    {
        var unsetBits = 0UL;
        for (var i = 0; i < cells; i++)
        {
            var flags = RequireAllowed(shadow.AddressOfCell(address, cells, i), "reads");
            if (shadows.TracksUnset && !flags.HasFlag(ShadowFlags.Set))
            {
                unsetBits |= MaskOfCell(i);
            }
        }

        return unsetBits;
    }

    /// <summary>Checks a store of a value with some unset bits, and updates the flags of its cells.</summary>
    public void Store(ulong address, int cells, ulong unsetBits, bool isPush)
    {
        if (unsetBits == 0 && TryStoreOrdinary(address, cells, isPush))
        {
            return;
        }

        for (var i = 0; i < cells; i++)
        {
            var isUnset = (unsetBits & MaskOfCell(i)) == MaskOfCell(i);
            StoreCell(shadow.AddressOfCell(address, cells, i), isUnset, isPush);
        }
    }

    public void MarkSet(ulong start, ulong length) => Mark(start, length, add: ShadowFlags.Set);

    /// <summary>A device always has a value to give.</summary>
    public void MarkDevice(ulong start, ulong length) => Mark(start, length, add: ShadowFlags.Set, remove: ShadowFlags.Forbidden);

    /// <summary>Guards the ends of a string or span that a test is passing.</summary>
    public void Guard(GuardedSpan span)
    {
        Spans = [.. Spans, span];
        Mark(span.Start - GuardCells, GuardCells, add: ShadowFlags.Forbidden);
        Mark(span.Start + span.Cells, GuardCells, add: ShadowFlags.Forbidden);
    }

    public void ReleaseSpans()
    {
        foreach (var span in Spans)
        {
            Mark(span.Start - GuardCells, span.Cells + (2 * GuardCells), remove: ShadowFlags.Forbidden | ShadowFlags.Set);
        }

        Spans = [];
    }

    /// <summary>Makes everything below the stack pointer unset again.</summary>
    public void ClearStack()
    {
        foreach (var stack in processor.Program.Spaces[data.Index].Regions.Where(region => region.IsStack))
        {
            var top = processor.Peek(processor.Machine.Convention.StackPointer!);
            foreach (var (start, page) in shadow.WrittenPages.Where(page => stack.Contains(page.Key) && page.Key < top))
            {
                page.AsSpan(0, (int)Math.Min(top - start, ImagePages.PageBytes)).Clear();
            }

            unset.Forget(stack.Start, stack.Length);
        }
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

    private string NameSize(ulong cells)
    {
        var unit = data.CellBits == 8 ? "byte" : "word";
        return cells == 1 ? $"1 {unit}" : $"{cells} {unit}s";
    }

    private string NameBlock(ulong size, ulong site) => $"the block of {NameSize(size)} allocated at {processor.Describe(site)}";

    /// <summary>The bits of a value that lie in one of its cells, counting from the least significant.</summary>
    private ulong MaskOfCell(int index) => Bits.Mask(data.CellBits) << (index * data.CellBits);

    private ShadowFlags FlagsAt(ulong address) => (ShadowFlags)shadow.Load(address, 1);

    private void Mark(ulong start, ulong length, ShadowFlags add = ShadowFlags.None, ShadowFlags remove = ShadowFlags.None)
    {
        for (var address = start; address - start < length; address++)
        {
            shadow.Store(address, (ulong)((FlagsAt(address) & ~remove) | add), 1);
        }
    }

    private void MarkBlock(HeapBlock block)
    {
        var add = block.FreedAt is null ? ShadowFlags.None : ShadowFlags.Forbidden;
        Mark(block.Address, block.Size, add, remove: ShadowFlags.Forbidden | ShadowFlags.Set);
        unset.Forget(block.Address, block.Size);
    }

    /// <summary>Marks all the cells at once if none needs attention, as in nearly every store of the environment's.</summary>
    private bool TryStoreOrdinary(ulong address, int cells, bool isPush)
    {
        var flags = (long)shadow.Load(address, cells);
        if ((flags & ShadowLayout.Repeat(ShadowFlags.Forbidden | ShadowFlags.Code | ShadowFlags.BeyondStack, cells)) != 0)
        {
            return false;
        }

        var added = isPush ? ShadowFlags.Set | ShadowFlags.Stack : ShadowFlags.Set;
        shadow.Store(address, (ulong)(flags | ShadowLayout.Repeat(added, cells)), cells);
        return true;
    }

    private void StoreCell(ulong address, bool isUnset, bool isPush)
    {
        var flags = RequireAllowed(address, "writes");
        if (isPush && flags.HasFlag(ShadowFlags.BeyondStack))
        {
            RequireStackRoom(address);
        }

        if (flags.HasFlag(ShadowFlags.Code))
        {
            throw WriteToCode(address);
        }

        flags = isUnset ? flags & ~ShadowFlags.Set : flags | ShadowFlags.Set;
        if (isPush)
        {
            flags = (flags | ShadowFlags.Stack) & ~ShadowFlags.BeyondStack;
        }

        shadow.Store(address, (ulong)flags, 1);
    }

    private MachineFault WriteToCode(ulong address)
    {
        var image = processor.Image;
        var space = image.Machine.DataSpace;
        var message = image.SourceMap.Find(space, address)?.Kind == ContentKind.Instruction
            ? $"this writes over the instruction at {processor.Describe(address)}"
            : $"this writes to {image.SegmentAt(space, address)?.Name}, which is read-only; put the variable in .data";
        return new MachineFault(FaultKind.WriteToCode, message) { Cause = address };
    }

    /// <summary>The flags of a cell, unless they forbid any access.</summary>
    private ShadowFlags RequireAllowed(ulong address, string verb)
    {
        var flags = FlagsAt(address);
        if (flags.HasFlag(ShadowFlags.Forbidden))
        {
            throw OutsideSpan(address, verb) ?? OutsideBlock(address, verb);
        }

        return flags;
    }

    private MachineFault? OutsideSpan(ulong address, string verb)
    {
        var span = Spans.MinBy(each => each.DistanceTo(address));
        if (span is null || span.DistanceTo(address) > GuardCells)
        {
            return null;
        }

        var name = $"argument {span.Argument + 1}, which has {NameSize(span.Cells)} at {MemoryFaults.Format(data, span.Start)}";
        return new MachineFault(FaultKind.OutOfBounds, $"this {verb} {Side(address, span.Start)} of {name}");
    }

    private MachineFault OutsideBlock(ulong address, string verb)
    {
        if (BlockMeantBy(address) is not { } block)
        {
            return new MachineFault(FaultKind.OutOfBounds, $"this {verb} {MemoryFaults.Format(data, address)}, which was never allocated");
        }

        var name = NameBlock(block.Size, block.AllocatedAt);
        if (block.FreedAt is { } freed && block.Contains(address))
        {
            var message = $"this {verb} {name}, which was freed at {processor.Describe(freed)}";
            return new MachineFault(FaultKind.UseAfterFree, message) { Cause = freed };
        }

        var side = Side(address, block.Address);
        return new MachineFault(FaultKind.OutOfBounds, $"this {verb} {side} of {name}") { Cause = block.AllocatedAt };
    }

    private HeapBlock? BlockMeantBy(ulong address)
    {
        var heap = processor.Environment.Allocations;
        return heap?.BlockBefore(address) is { } below && below.Contains(address) ? below : heap?.BlockBefore(address + Underrun);
    }

    /// <summary>A push has overflowed if it has crept here from a neighbouring cell that is no part of the same thing.</summary>
    private void RequireStackRoom(ulong address)
    {
        if (NearestPush(address) is not { } neighbour)
        {
            return;
        }

        // The stack lives in a block that the program reserved, or else outside the program.
        var map = processor.Image.SourceMap;
        var home = map.Find(data, neighbour);
        var hasOverflowed = home switch
        {
            { Kind: ContentKind.Reserved, Length: > SmallestStack } block => address < block.Address,
            null => map.Find(data, address)?.Kind is ContentKind.Data or ContentKind.Instruction,
            _ => false,
        };
        if (hasOverflowed)
        {
            var from = home is null ? string.Empty : $" from the space set aside at {home.Location}";
            var message = $"the stack has overflowed{from} into {new StateFormatter(processor).Place(data, address)}";
            throw new MachineFault(FaultKind.StackOverflow, message) { CauseLocation = home?.Location };
        }
    }

    private ulong? NearestPush(ulong address)
    {
        for (var distance = 1UL; distance <= ShadowPages.StackReach; distance++)
        {
            foreach (var neighbour in (ReadOnlySpan<ulong>)[address + distance, address - distance])
            {
                if (FlagsAt(neighbour).HasFlag(ShadowFlags.Stack))
                {
                    return neighbour & data.AddressMask;
                }
            }
        }

        return null;
    }
}

using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>The checks of one machine in checked mode: what instrumented IR calls when it meets something odd, and what its environment touches.</summary>
internal sealed class Checker(Processor processor, Shadows shadows)
{
    /// <summary>The cells on each side of a span that may not be touched.</summary>
    public const int GuardCells = 16;

    private readonly MemorySpace data = processor.Machine.DataSpace;
    private readonly AddressSpace marks = processor.Memory(shadows.Cells);
    private readonly List<Loan> loans = [];
    private Service? serving;

    public UnsetValues Unset { get; } = new(processor);

    /// <summary>Starts with no register set. Those that must be preserved get odd values, so that overwriting one with zero shows.</summary>
    public void Start(Span<ulong> slots)
    {
        slots.Slice(shadows.FirstUnsetSlot, shadows.FirstUnsetSlot).Fill(Scrambler.BankMask(processor.Machine));
        foreach (var register in processor.Machine.Registers.All.Where(register => IsTracked(register) && register.Selector is null))
        {
            processor.Poke(shadows.UnsetBitsOf(register)!, ~processor.Machine.ClearRegisterBits);
        }

        processor.Environment.Allocations?.Changed = MarkBlock;
    }

    /// <summary>Runs a service, checking what it reads and writes as if the program had.</summary>
    public ulong Serve(Service service, ulong a, ulong b)
    {
        var outer = serving;
        serving = outer ?? service;
        try
        {
            return service.Run(processor, a, b);
        }
        finally
        {
            serving = outer;
        }
    }

    /// <summary>The environment has read a register.</summary>
    public void Reading(Register register)
    {
        // A service is not told how much of a register it uses, so only one with no set bit at all is to blame.
        if (serving is { IsInvisible: false } && register.Role != RegisterRole.Flag && UnsetBits(register) == Bits.Mask(register.Width))
        {
            Unset.Follow(register, 0);
            throw Unset.Used($"what {serving.Name} does");
        }
    }

    /// <summary>The environment or the user has written a register.</summary>
    public void Written(Register register, int width)
    {
        if (shadows.UnsetBitsOf(register) is { } shadow)
        {
            processor.Poke(shadow, processor.Peek(shadow) & ~Bits.Mask(width));
        }
    }

    /// <summary>The environment has read memory.</summary>
    public void Reading(MemorySpace space, ulong address, int cells)
    {
        if (space == data && serving is { IsInvisible: false } && Load(address, cells) != 0)
        {
            Unset.Follow(null, address);
            throw Unset.Used($"what {serving.Name} does");
        }
    }

    /// <summary>The environment or the user is about to write memory.</summary>
    public void Writing(MemorySpace space, ulong address, int cells, bool isChecked)
    {
        if (space == data && isChecked && serving is not null)
        {
            Store(address, cells, 0, isPush: serving.IsInvisible);
        }
        else if (space == data)
        {
            Mark(address, (ulong)cells, Marks.Set, Marks.None);
        }
    }

    /// <summary>A device always has a value to give.</summary>
    public void Attached(MemorySpace space, ulong start, ulong length) => Mark(start, space == data ? length : 0, Marks.Set, Marks.Forbidden);

    /// <summary>The environment is copying a cell, which need not be set.</summary>
    public void Copying(ulong to, ulong from)
    {
        Unset.Follow(null, from);
        var unset = Load(from, 1);
        Store(to, 1, unset, isPush: false);
        Unset.NoteCopy(to, unset == 0 ? 0 : 1);
    }

    /// <summary>Checks a load, and returns the bits of its value that are unset.</summary>
    public ulong Load(ulong address, int cells)
    {
        ulong unset = 0;
        for (var i = 0; i < cells; i++)
        {
            var at = CellOf(address, cells, i);
            var found = Allowed(at, MemoryAccess.Read);
            unset |= shadows.TracksUnset && !found.HasFlag(Marks.Set) ? Bits.Mask(data.CellBits) << (i * data.CellBits) : 0;
        }

        return unset;
    }

    /// <summary>Checks a store of a value with some unset bits, and marks its cells.</summary>
    public ulong Store(ulong address, int cells, ulong unset, bool isPush)
    {
        for (var i = 0; i < cells; i++)
        {
            var at = CellOf(address, cells, i);
            var found = Allowed(at, MemoryAccess.Write);
            if (isPush && found.HasFlag(Marks.BeyondStack))
            {
                RequireStackRoom(at);
            }

            if (found.HasFlag(Marks.Code))
            {
                throw new MachineFault(FaultKind.WriteToCode, $"this writes over the instruction at {processor.Describe(at)}") { Cause = at };
            }

            var isUnset = unset != 0 && ((unset >> (i * data.CellBits)) & Bits.Mask(data.CellBits)) == Bits.Mask(data.CellBits);
            Mark(at, 1, (isUnset ? 0 : Marks.Set) | (isPush ? Marks.Stack : 0), Marks.Set | (isPush ? Marks.BeyondStack : 0));
        }

        return 0;
    }

    /// <summary>Forgets the last call: its spans, its frames, and what it left on the stack.</summary>
    public void BeginActivity()
    {
        loans.ForEach(loan => Mark(loan.Start - GuardCells, loan.Cells + (2 * GuardCells), Marks.None, Marks.Forbidden | Marks.Set));
        loans.Clear();
        processor.Poke(shadows.Depth, 0);
        processor.Poke(shadows.Transfer, 0);
        foreach (var stack in processor.Program.Spaces[data.Index].Regions.Where(region => region.IsStack))
        {
            var top = processor.Peek(processor.Machine.Convention.StackPointer!);
            foreach (var (start, page) in marks.WrittenPages.Where(page => stack.Contains(page.Key) && page.Key < top))
            {
                page.AsSpan(0, (int)Math.Min(top - start, ImagePages.PageBytes)).Clear();
            }

            Unset.Forget(stack.Start, stack.Length);
        }
    }

    /// <summary>The way to put back what it knows beyond the machine's slots and spaces.</summary>
    public Action Save()
    {
        List<Loan> saved = [.. loans];
        return () =>
        {
            loans.Clear();
            loans.AddRange(saved);
        };
    }

    public void Lend(int argument, ulong start, ulong cells)
    {
        loans.Add(new Loan(argument, start, cells));
        Mark(start - GuardCells, GuardCells, Marks.Forbidden, Marks.None);
        Mark(start + cells, GuardCells, Marks.Forbidden, Marks.None);
    }

    /// <summary>The values that the preserved registers must have when a routine that a test is entering returns.</summary>
    public ulong[] Preserve()
    {
        var convention = processor.Machine.Convention;
        foreach (var register in shadows.Preserved)
        {
            if (UnsetBits(register) != 0 && !processor.Options.Scramble)
            {
                processor.Poke(register, 0xDEAD0000DEAD5A00 + (ulong)register.Slot);
            }

            if (shadows.LastWriterOf(register) is { } writer)
            {
                processor.Poke(writer, 0);
            }
        }

        return [.. shadows.Preserved.Select(register => processor.Peek(register) + (ulong)(register == convention.StackPointer ? convention.PoppedByReturn : 0))];
    }

    /// <summary>Checks a routine that has returned to a test.</summary>
    public void Returned(ulong[] preserved, Passing? result, ulong stack, Func<Register, bool> isInSignature)
    {
        foreach (var (i, register) in shadows.Preserved.Index().Where(entry => !isInSignature(entry.Item)))
        {
            RequireRestored(register, preserved[i] & Bits.Mask(register.Width));
        }

        foreach (var place in result?.Places ?? [])
        {
            var address = stack + (ulong)place.StackOffset;
            if (((place.Register is { } register ? UnsetBits(register) : Load(address, Math.Max(1, place.Width / data.CellBits))) & Bits.Mask(result!.Shape.Width)) != 0)
            {
                Unset.Follow(place.Register, address);
                throw Unset.Used("the result");
            }
        }
    }

    /// <summary>Drops the saved calls down to the one that a return belongs to, without checking it.</summary>
    public ulong SkipReturn(ulong target)
    {
        var depth = processor.Peek(shadows.Depth);
        for (var tries = 0; depth > 0 && tries < 64; depth -= Shadows.FrameBytes, tries++)
        {
            // A return may skip the word after its call.
            if (target - processor.Memory(shadows.Frames).Peek(depth, Shadows.WordBytes) <= 4)
            {
                processor.Poke(shadows.Depth, depth - Shadows.FrameBytes);
                break;
            }
        }

        return 0;
    }

    public void RequireRestored(Register register, ulong expected)
    {
        if (processor.Peek(register) == expected)
        {
            return;
        }

        var narrator = new Narrator(processor);
        var writer = shadows.LastWriterOf(register) is { } record && processor.Peek(record) is not 0 and var after ? after - 1 : (ulong?)null;
        var what = register == processor.Machine.Convention.StackPointer ? $"the stack pointer, {register}" : $"{register}, which it must preserve";
        var values = $"it should be {narrator.Value(expected, register.Width)} but is {narrator.Value(processor.Peek(register), register.Width)}";
        var blame = writer is { } line ? $"; {processor.Describe(line)} wrote it last" : string.Empty;
        throw new MachineFault(FaultKind.RegisterNotRestored, $"the routine returns without restoring {what}: {values}{blame}") { Cause = writer };
    }

    public void RequireNoLeaks()
    {
        if (processor.Options.CheckLeaks && processor.Environment.LiveBlocks().ToList() is [var first, ..] leaks)
        {
            var others = leaks.Count > 1 ? $", nor were {leaks.Count - 1} more" : string.Empty;
            throw new MachineFault(FaultKind.MemoryLeak, $"the block of {Cells(first.Size)} allocated at {processor.Describe(first.AllocatedAt)} was never freed{others}") { Cause = first.AllocatedAt };
        }
    }

    private bool IsTracked(Register register) => shadows.UnsetBitsOf(register) is not null;

    private ulong UnsetBits(Register register) => shadows.UnsetBitsOf(register) is { } shadow ? processor.Peek(shadow) : 0;

    private string Cells(ulong count) => $"{count} {(data.CellBits == 8 ? "byte" : "word")}{(count == 1 ? string.Empty : "s")}";

    /// <summary>The address of a value's cell, counting from its least significant.</summary>
    private ulong CellOf(ulong address, int cells, int index) => (address + (ulong)(data.IsBigEndian ? cells - 1 - index : index)) & data.AddressMask;

    private void Mark(ulong start, ulong length, Marks add, Marks remove)
    {
        for (var address = start; address - start < length; address++)
        {
            marks.Store(address, (marks.Load(address, 1) & (ulong)~remove) | (ulong)add, 1);
        }
    }

    private void MarkBlock(HeapBlock block)
    {
        Mark(block.Address, block.Size, block.FreedAt is null ? Marks.None : Marks.Forbidden, Marks.Forbidden | Marks.Set);
        Unset.Forget(block.Address, block.Size);
    }

    private Marks Allowed(ulong address, MemoryAccess access)
    {
        var found = (Marks)marks.Load(address, 1);
        if (!found.HasFlag(Marks.Forbidden))
        {
            return found;
        }

        var verb = access == MemoryAccess.Write ? "writes" : "reads";
        if (loans.MinBy(loan => Math.Min(loan.Start - address, address - loan.Start - loan.Cells)) is { } span && address - span.Start + GuardCells < span.Cells + (2 * GuardCells))
        {
            var side = address < span.Start ? "before the start" : "past the end";
            throw new MachineFault(FaultKind.OutOfBounds, $"this {verb} {side} of argument {span.Argument + 1}, which has {Cells(span.Cells)} at {MemoryFaults.Format(data, span.Start)}");
        }

        var heap = processor.Environment.Allocations!;
        var (below, above) = (heap.BlockBefore(address), heap.BlockBefore(address + 4));
        if ((below?.Contains(address) == true ? below : above) is not { } block)
        {
            throw new MachineFault(FaultKind.OutOfBounds, $"this {verb} {MemoryFaults.Format(data, address)}, which is in the heap but was never allocated");
        }

        var name = $"the block of {Cells(block.Size)} allocated at {processor.Describe(block.AllocatedAt)}";
        throw block.FreedAt is { } freed && block.Contains(address)
            ? new MachineFault(FaultKind.UseAfterFree, $"this {verb} {name}, which was freed at {processor.Describe(freed)}") { Cause = freed }
            : new MachineFault(FaultKind.OutOfBounds, $"this {verb} {(address < block.Address ? "before the start" : "past the end")} of {name}") { Cause = block.AllocatedAt };
    }

    /// <summary>A push has overflowed if it has crept here from a neighbouring cell that is no part of the same thing.</summary>
    private void RequireStackRoom(ulong address)
    {
        var map = processor.Image.SourceMap;
        var isOccupied = map.Find(data, address)?.Kind is ContentKind.Data or ContentKind.Instruction;
        for (var distance = 1; distance <= MarkPages.StackReach; distance++)
        {
            foreach (var neighbour in (ReadOnlySpan<ulong>)[address + (ulong)distance, address - (ulong)distance])
            {
                if (((Marks)marks.Load(neighbour, 1)).HasFlag(Marks.Stack))
                {
                    var home = map.Find(data, neighbour & data.AddressMask);
                    if (home is { Kind: ContentKind.Reserved, Length: > 16 } block ? address < block.Address : isOccupied && home is null)
                    {
                        var place = home is null ? string.Empty : $" from the space set aside at {home.Value.Location}";
                        throw new MachineFault(FaultKind.StackOverflow, $"the stack has overflowed{place} into {new Narrator(processor).Place(data, address)}") { CauseLocation = home?.Location };
                    }

                    return;
                }
            }
        }
    }

    private sealed record Loan(int Argument, ulong Start, ulong Cells);
}

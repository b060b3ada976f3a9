using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

// A checked machine. Its instructions carry their own checks, as IR. This does what the simulator's Checker does for everything else.
// It may end a path at which the Checker finds nothing wrong, since the simulator is asked before any fault is reported.
// It must never let one go on at which the Checker would fault. On a machine that is not checked, the checks do nothing.
internal sealed partial class PathRunner
{
    private const ulong LargestBlock = 1 << 16;
    private const ulong GuardCells = GuardedSpan.GuardCells;

    private static readonly Service ExitByReturning = new("exit", (machine, _, _) => (ulong)machine.Environment.Returned(machine));

    // The outermost service that is running. Without one, the environment is setting the machine up, and may do anything.
    private Service? serving;

    private bool IsUseChecked => start.Shadows is not null && serving is { IsInvisible: false };

    /// <summary>Writes a register on behalf of the environment or the caller.</summary>
    public void Assign(Register register, Term value)
    {
        MarkSet(register, register.Width);
        Write(register, value);
    }

    /// <summary>Writes data on the caller's behalf.</summary>
    public void Supply(ulong address, int cells, Term value)
    {
        Mark(address, (ulong)cells, add: ShadowFlags.Set);
        Poke(machine.DataSpace, address, cells, value);
    }

    public void Guard(GuardedSpan span)
    {
        if (start.Shadows is not null)
        {
            Path.Spans = [.. Path.Spans, span];
            Mark(span.Start - GuardCells, GuardCells, add: ShadowFlags.Forbidden);
            Mark(span.Start + span.Cells, GuardCells, add: ShadowFlags.Forbidden);
        }
    }

    /// <summary>Forgets the last call: its spans, its frames, and what it left on the stack.</summary>
    public void BeginChecks()
    {
        if (start.Shadows is not { } shadows)
        {
            return;
        }

        foreach (var span in Path.Spans)
        {
            Mark(span.Start - GuardCells, span.Cells + (2 * GuardCells), remove: ShadowFlags.Forbidden | ShadowFlags.Set);
        }

        Path.Spans = [];
        foreach (var stack in start.Processor.Program.Spaces[machine.DataSpace.Index].Regions.Where(region => region.IsStack))
        {
            ClearStack(shadows, stack);
        }

        Write(shadows.FrameTop, terms.False);
        Write(shadows.PendingTransfer, terms.False);
    }

    /// <summary>Gets ready for the routine that is being entered, and gives what each preserved register must hold after it.</summary>
    public Term[] Preserve()
    {
        var preserved = PreservedRegisters.Of(machine);
        foreach (var register in start.Shadows is null || start.Processor.Options.Scramble ? [] : preserved)
        {
            if (UnsetBitsOf(register) is { IsFalse: false } unset)
            {
                Write(register, (Read(register) & !unset) | (unset.Like(CallChecks.CanaryFor(register)) & unset));
            }
        }

        return Array.ConvertAll(
            preserved, register => Read(register) + terms.Constant(PreservedRegisters.AddedByReturn(machine, register), register.Width));
    }

    /// <summary>Checks a routine that has returned to the claim.</summary>
    public void CheckReturn(RoutineSignature.Binding binding, ulong stack)
    {
        if (Path.Preserved is not { } preserved)
        {
            return;
        }

        foreach (var (register, index) in PreservedRegisters.Of(binding))
        {
            Forbid(!Read(register).Is(preserved[index]), $"restoring {register}");
        }

        foreach (var place in start.Shadows is null ? [] : binding.Result?.Places ?? [])
        {
            if (place.Register is { } register)
            {
                var unset = UnsetBitsOf(register);
                Forbid(!(unset & unset.Like(Bits.Mask(binding.Result!.Shape.Width))).IsZero, "setting its result");
            }
            else
            {
                RequireSet(stack + (ulong)place.StackOffset, Passing.CellsOf(place, machine.DataSpace));
            }
        }

        Path.Preserved = null;
        RequireNoLeaks();
    }

    public void RequireNoLeaks()
    {
        if (start.Processor.Options.CheckLeaks && Path.Environment.LiveBlocks().Any())
        {
            Forbid(terms.True, "freeing its blocks");
        }
    }

    /// <summary>Ends a program that has returned from its entry. Taking its exit status is a use of that value.</summary>
    public void HaltByReturning() => Path.ExitStatus = Serve(ExitByReturning, terms.False, terms.False, 32);

    private static Term Has(Term flags, ShadowFlags any) => !(flags & flags.Like((int)any)).IsZero;

    private Term Check(CheckService check, Term a, Term b, int width)
    {
        switch (check.Kind)
        {
            case CheckKind.Monitored:
                return Serve(check.Inner!, a, b, width);
            case CheckKind.DropFrames:
                DropFramesTo(start.Shadows!, Concretize(a, "a return address"));
                break;
            case not CheckKind.Note:
                throw new UndecidedException($"a check may fail ({check.Name})");
        }

        return terms.Constant(0, width);
    }

    private Term Serve(Service service, Term a, Term b, int width)
    {
        var outer = serving;
        serving = outer ?? service;
        try
        {
            return Call(service, a, b, width);
        }
        finally
        {
            serving = outer;
        }
    }

    private void Forbid(Term condition, string duty)
    {
        if (Decide(condition))
        {
            throw new UndecidedException($"the program may fail a check by not {duty}");
        }
    }

    private Term UnsetBitsOf(Register register) => start.Shadows?.UnsetBitsOf(register) is { } shadow ? Read(shadow) : terms.False;

    private void MarkSet(Register register, int width)
    {
        if (start.Shadows?.UnsetBitsOf(register) is { } shadow)
        {
            Write(shadow, Read(shadow) & terms.Constant(~Bits.Mask(width), shadow.Width));
        }
    }

    /// <summary>Reads a register on behalf of the environment.</summary>
    private Term Use(Register register)
    {
        if (IsUseChecked && register.Role != RegisterRole.Flag)
        {
            Forbid((!UnsetBitsOf(register)).IsZero, $"setting {register}");
        }

        return Read(register);
    }

    /// <summary>Loads on behalf of the environment.</summary>
    private Term Use(MemorySpace space, ulong address, int cells)
    {
        var value = LoadTerm(space, address, cells);
        if (IsUseChecked && space == machine.DataSpace)
        {
            RequireSet(address, cells);
        }

        return value;
    }

    /// <summary>Stores on behalf of the environment.</summary>
    private void Assign(MemorySpace space, ulong address, int cells, Term value)
    {
        if (start.Shadows is not null && space == machine.DataSpace)
        {
            // Housekeeping such as a window spill writes to the stack.
            var isPush = serving is { IsInvisible: true };
            var suspect = ShadowFlags.Forbidden | ShadowFlags.Code | (isPush ? ShadowFlags.BeyondStack : ShadowFlags.None);
            RequireNone(address, serving is null ? 0 : cells, suspect);
            Mark(address, (ulong)cells, add: isPush ? ShadowFlags.Set | ShadowFlags.Stack : ShadowFlags.Set);
        }

        StoreTerm(space, address, cells, value);
    }

    private void CheckCopy(ulong to, ulong from)
    {
        if (start.Shadows is { } shadows)
        {
            RequireNone(from, 1, ShadowFlags.Forbidden);
            RequireNone(to, 1, ShadowFlags.Forbidden | ShadowFlags.Code);
            var isSet = !shadows.TracksUnset || Decide(Has(FlagsAt(from), ShadowFlags.Set));
            Mark(to, 1, add: isSet ? ShadowFlags.Set : ShadowFlags.None, remove: ShadowFlags.Set);
        }
    }

    private Term FlagsAt(ulong address) => Peek(start.Shadows!.Cells, address, 1);

    private void RequireNone(ulong address, int cells, ShadowFlags flags)
    {
        for (var i = 0UL; i < (ulong)cells; i++)
        {
            Forbid(Has(FlagsAt(address + i), flags), "keeping to its own memory");
        }
    }

    private void RequireSet(ulong address, int cells)
    {
        RequireNone(address, cells, ShadowFlags.Forbidden);
        for (var i = 0UL; i < (ulong)cells && start.Shadows!.TracksUnset; i++)
        {
            Forbid(!Has(FlagsAt(address + i), ShadowFlags.Set), "setting memory before it is used");
        }
    }

    private void Mark(ulong first, ulong length, ShadowFlags add = ShadowFlags.None, ShadowFlags remove = ShadowFlags.None)
    {
        for (var i = 0UL; i < length && start.Shadows is { } shadows; i++)
        {
            var flags = FlagsAt(first + i);
            Poke(shadows.Cells, first + i, 1, (flags & flags.Like(~(int)remove)) | flags.Like((int)add));
        }
    }

    private void MarkBlock(HeapBlock block)
    {
        if (block.Size > LargestBlock)
        {
            throw new UndecidedException("the program allocates a larger block than a solver follows on a checked machine");
        }

        var add = block.FreedAt is null ? ShadowFlags.None : ShadowFlags.Forbidden;
        Mark(block.Address, block.Size, add, remove: ShadowFlags.Forbidden | ShadowFlags.Set);
    }

    private void ClearStack(ShadowLayout shadows, MemoryRegion stack)
    {
        var top = Concretize(Read(machine.Convention.StackPointer!), "the stack pointer");
        var memory = start.Processor.Memory(shadows.Cells);
        var markedAtStart = memory.WrittenPages.Where(page => stack.Contains(page.Key)).SelectMany(page =>
            Enumerable.Range(0, page.Value.Length).Where(i => page.Value[i] != 0).Select(i => page.Key + (ulong)i));
        var markedSince = Path.Cells.Keys.Where(cell => cell.Space == shadows.Cells).Select(cell => cell.Address);
        var below = markedAtStart.Concat(markedSince).Where(at => at < top && stack.Contains(memory.Image.StartOf(at)));
        foreach (var address in below.ToList())
        {
            Poke(shadows.Cells, address, 1, terms.False);
        }
    }

    private void DropFramesTo(ShadowLayout shadows, ulong target)
    {
        if (Concretize(Read(shadows.LeafReturn), Inspected) == target + 1)
        {
            return;
        }

        var frame = Concretize(Read(shadows.FrameTop), Inspected);
        for (var tries = 0; frame > 0 && tries < CallChecks.DeepestSearch; tries++)
        {
            var returnAddress = Concretize(Peek(shadows.Frames, frame, FrameLayout.WordBytes), Inspected);
            frame -= (ulong)shadows.Frame.Bytes;
            if (target - returnAddress <= (ulong)machine.Instructions.UnitCells)
            {
                Write(shadows.FrameTop, terms.Constant(frame, shadows.FrameTop.Width));
                return;
            }
        }
    }
}

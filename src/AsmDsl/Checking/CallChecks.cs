using AsmDsl.Execution;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Checks that routines restore what they must, and that those which a test calls give a result that is set.</summary>
internal sealed class CallChecks(Processor processor, Shadows shadows, UnsetValues unset, CellChecks cells)
{
    private const ulong OddValue = 0xDEAD5A00;
    private const int DeepestSearch = 64;

    public void Clear()
    {
        processor.Poke(shadows.Depth, 0);
        processor.Poke(shadows.Transfer, 0);
    }

    /// <summary>
    /// The values that the preserved registers must have when the routine that is being entered returns.
    /// Those that are unset are given odd values first, so that overwriting one with zero shows.
    /// </summary>
    public ulong[] Preserve()
    {
        foreach (var register in shadows.Preserved)
        {
            if (unset.BitsOf(register) is not 0 and var bits && !processor.Options.Scramble)
            {
                processor.Poke(register, (processor.Peek(register) & ~bits) | ((OddValue + (ulong)register.Slot) & bits));
            }

            if (shadows.LastWriterOf(register) is { } writer)
            {
                processor.Poke(writer, 0);
            }
        }

        var convention = processor.Machine.Convention;
        return Array.ConvertAll(shadows.Preserved, register => processor.Peek(register) + (ulong)(register == convention.StackPointer ? convention.PoppedByReturn : 0));
    }

    /// <summary>Checks a routine that has returned to a test. Registers that its signature names are its own to change.</summary>
    public void Returned(ulong[] preserved, RoutineSignature.Binding binding, ulong stack)
    {
        var named = binding.Arguments.Append(binding.Result).SelectMany(passing => passing?.Places ?? []).Select(place => place.Register).ToHashSet();
        foreach (var (i, register) in shadows.Preserved.Index().Where(entry => !named.Contains(entry.Item)))
        {
            RequireRestored(register, preserved[i] & Bits.Mask(register.Width));
        }

        foreach (var place in binding.Result?.Places ?? [])
        {
            var address = stack + (ulong)place.StackOffset;
            var bits = place.Register is { } register ? unset.BitsOf(register) : cells.Load(address, Passing.CellsOf(place, processor.Machine.DataSpace));
            if ((bits & Bits.Mask(binding.Result!.Shape.Width)) != 0)
            {
                unset.Follow(place.Register, address);
                throw unset.Used("the result");
            }
        }

        cells.RequireNoLeaks();
    }

    /// <summary>Drops the saved calls down to the one that a return belongs to, without checking it.</summary>
    public ulong SkipReturn(ulong target)
    {
        var depth = processor.Peek(shadows.LeafReturn) == target + 1 ? 0 : processor.Peek(shadows.Depth);
        for (var tries = 0; depth > 0 && tries < DeepestSearch; depth -= Shadows.FrameBytes, tries++)
        {
            // A return may skip the word after its call.
            if (target - processor.Memory(shadows.Frames).Peek(depth, Shadows.WordBytes) <= (ulong)processor.Machine.Instructions.UnitCells)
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

        var formatter = new StateFormatter(processor);
        var writer = shadows.LastWriterOf(register) is { } record && processor.Peek(record) is not 0 and var after ? after - 1 : (ulong?)null;
        var what = register == processor.Machine.Convention.StackPointer ? $"the stack pointer, {register}" : $"{register}, which it must preserve";
        var values = $"it should be {formatter.Value(expected, register.Width)} but is {formatter.Value(processor.Peek(register), register.Width)}";
        var blame = writer is { } line ? $"; {processor.Describe(line)} wrote it last" : string.Empty;
        throw new MachineFault(FaultKind.RegisterNotRestored, $"the routine returns without restoring {what}: {values}{blame}") { Cause = writer };
    }
}

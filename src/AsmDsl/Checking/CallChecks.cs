using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Checks that routines restore what they must, and that those which a test calls give a result that is set.</summary>
internal sealed class CallChecks(Processor processor, ShadowLayout shadows, UnsetValues unset, CellChecks cells)
{
    // Tail calls leave frames that no return matches, so a return looks this far down for its own.
    public const int DeepestSearch = 64;

    /// <summary>A value that no routine is likely to write to a register by chance. In a byte it must not be a small number.</summary>
    public static ulong CanaryFor(Register register) => (register.Width <= 8 ? 0xB5 : 0xDEAD5A00) + (ulong)register.Slot;

    public void Clear()
    {
        processor.Poke(shadows.FrameTop, 0);
        processor.Poke(shadows.PendingTransfer, 0);
    }

    /// <summary>Gets ready for the routine that is being entered, and returns what each preserved register must hold after it.</summary>
    public ulong[] Preserve()
    {
        foreach (var register in shadows.Preserved)
        {
            // Unset bits are given a value first, so that overwriting them with zero shows.
            var unsetBits = unset.BitsOf(register);
            if (unsetBits != 0 && !processor.Options.Scramble)
            {
                processor.Poke(register, (processor.Peek(register) & ~unsetBits) | (CanaryFor(register) & unsetBits));
            }

            if (shadows.LastWriterOf(register) is { } writer)
            {
                processor.Poke(writer, 0);
            }
        }

        return PreservedRegisters.ValuesAfterReturn(processor);
    }

    /// <summary>Checks a routine that has returned to a test, and has restored its <see cref="PreservedRegisters"/>.</summary>
    /// <param name="result">Where its result is, if it has one.</param>
    /// <param name="stack">The stack pointer at its entry.</param>
    public void CheckReturn(Passing? result, ulong stack)
    {
        if (result is not null)
        {
            RequireSet(result, stack);
        }

        cells.RequireNoLeaks();
    }

    /// <summary>Drops the frames down to the one that a return belongs to, without checking it.</summary>
    public void DropFramesTo(ulong returnTarget)
    {
        var isFromLeaf = processor.Peek(shadows.LeafReturn) == returnTarget + 1;
        if (isFromLeaf)
        {
            return;
        }

        var frame = processor.Peek(shadows.FrameTop);
        for (var tries = 0; frame > 0 && tries < DeepestSearch; tries++)
        {
            var returnAddress = processor.Memory(shadows.Frames).Peek(frame, FrameLayout.WordBytes);
            frame -= (ulong)shadows.Frame.Bytes;

            // A return may skip the word after its call.
            if (returnTarget - returnAddress <= (ulong)processor.Machine.Instructions.UnitCells)
            {
                processor.Poke(shadows.FrameTop, frame);
                return;
            }
        }
    }

    /// <summary>Faults if a group of registers no longer holds what was packed into a word of a frame.</summary>
    public void RequireRestored(Register[] group, ulong savedWord)
    {
        foreach (var (register, expected) in FrameLayout.Unpack(group, savedWord))
        {
            PreservedRegisters.RequireRestored(processor, register, expected, LastWriterOf(register));
        }
    }

    /// <summary>The address of the last instruction to write a preserved register, if that is known.</summary>
    public ulong? LastWriterOf(Register register)
    {
        var addressPlusOne = shadows.LastWriterOf(register) is { } record ? processor.Peek(record) : 0;
        return addressPlusOne == 0 ? null : addressPlusOne - 1;
    }

    private void RequireSet(Passing result, ulong stack)
    {
        foreach (var place in result.Places)
        {
            var address = stack + (ulong)place.StackOffset;
            var unsetBits = place.Register is { } register
                ? unset.BitsOf(register)
                : cells.Load(address, Passing.CellsOf(place, processor.Machine.DataSpace));
            if ((unsetBits & Bits.Mask(result.Shape.Width)) != 0)
            {
                unset.Trace(place.Register, address);
                throw unset.FaultForUse("the result");
            }
        }
    }
}

using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Fills whatever a program has no right to expect a value in. Each value depends only on the seed and its place.</summary>
internal sealed class Scrambler(Image image, int seed) : IScrambler
{
    private readonly Machine machine = image.Machine;

    /// <summary>The bits of a register in which a program has no right to expect a value when it starts.</summary>
    public static ulong UndefinedBits(Machine machine, Register register)
    {
        // A stack pointer of zero is how an environment knows that a call needs a stack.
        var convention = machine.Convention;
        var holdsData = ShadowLayout.HoldsData(register)
            || (register.Role == RegisterRole.Control && convention.ProductRegisters.Contains(register));
        return holdsData && register != convention.StackPointer ? Bits.Mask(register.Width) & ~machine.ClearRegisterBits : 0;
    }

    public void FillRegisters(Span<ulong> slots)
    {
        // Most slots of a bank belong to no register just now, so all are filled as a bank's, and then the others are put right.
        var bankMask = ShadowLayout.BankMask(machine);
        for (var slot = 0; slot < machine.Registers.SlotCount; slot++)
        {
            slots[slot] = NoiseForSlot(slot) & bankMask;
        }

        foreach (var register in machine.Registers.All.Where(register => register is { View: null, Selector: null }))
        {
            slots[register.Slot] = NoiseForSlot(register.Slot) & UndefinedBits(machine, register);
        }
    }

    public void FillPage(ulong start, byte[] page)
    {
        var cellBytes = machine.DataSpace.CellBytes;
        var cellMask = Bits.Mask(machine.DataSpace.CellBits);
        for (var i = 0; i < page.Length; i++)
        {
            var address = start + (ulong)(i / cellBytes);
            if (!ShadowPages.StartsSet(image, address))
            {
                page[i] = (byte)((NoiseAt(address) & cellMask) >> (8 * (i % cellBytes)));
            }
        }
    }

    /// <summary>Slots count down from the top, where they meet no address.</summary>
    private ulong NoiseForSlot(int slot) => NoiseAt(~(ulong)slot);

    private ulong NoiseAt(ulong place) => Host.Mix(Host.Mix((ulong)seed + 1) + place);
}

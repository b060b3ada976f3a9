using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Fills whatever a program has no right to expect a value in. Each value depends only on the seed and its place.</summary>
internal sealed class Scrambler(Image image, int seed)
{
    /// <summary>Whether a machine leaves anything undefined. The abstract ones start as all zeros by definition.</summary>
    public static bool AppliesTo(Machine machine) => machine.Convention.WordWidth != Bits.Unbounded;

    /// <summary>The bits that a slot of a register bank may have.</summary>
    public static ulong BankMask(Machine machine) => Bits.Mask(machine.Registers.All.FirstOrDefault(register => register.Selector is not null)?.Width ?? 0);

    public void FillRegisters(Span<ulong> slots)
    {
        var registers = image.Machine.Registers;
        var isNamed = new bool[registers.SlotCount];
        foreach (var register in registers.All.Where(register => register is { View: null, Selector: null }))
        {
            isNamed[register.Slot] = true;

            // A stack pointer of zero is how an environment knows that a call needs a stack.
            var isScrambled = Shadows.HoldsData(register) && register != image.Machine.Convention.StackPointer;
            slots[register.Slot] = isScrambled ? At(~(ulong)register.Slot) & Bits.Mask(register.Width) & ~image.Machine.ClearRegisterBits : 0;
        }

        // The other slots are the banks.
        var bankMask = BankMask(image.Machine);
        for (var slot = 0; slot < isNamed.Length; slot++)
        {
            slots[slot] = isNamed[slot] ? slots[slot] : At(~(ulong)slot) & bankMask;
        }
    }

    public void FillPage(ulong start, byte[] page)
    {
        var cellBytes = image.Machine.DataSpace.CellBytes;
        for (var i = 0; i < page.Length; i++)
        {
            var address = start + (ulong)(i / cellBytes);
            page[i] = MarkPages.StartsSet(image, address) ? page[i] : (byte)(At(address) >> (8 * (i % cellBytes)));
        }
    }

    private ulong At(ulong place) => Host.Mix(Host.Mix((ulong)seed + 1) + place);
}

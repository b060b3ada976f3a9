using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Checking;

/// <summary>The hidden registers and spaces that checked IR works on, beside a machine's own.</summary>
/// <remarks>
/// The slots are three copies of the machine's: its registers, their unset bits, and their last writers. A shadow has its register's
/// selector, so it follows register windows for free. Where a hidden register holds an address, it holds one more, so that zero is none.
/// </remarks>
internal sealed class ShadowLayout
{
    // Addresses wrap after 128 MiB of frames, so that a loop of calls that never return does not eat the host's memory.
    // That holds the deepest recursion that fits a stack of 8 MiB.
    private const int FrameAddressBits = 27;

    private readonly Dictionary<Register, Register> unsetBits = [];
    private readonly Dictionary<Register, Register> lastWriters = [];
    private readonly Lazy<FrameLayout> frame;

    public ShadowLayout(Image image)
    {
        var machine = image.Machine;
        var slots = machine.Registers.SlotCount;
        TracksUnset = HasUnsetValues(machine);
        FirstUnsetSlot = slots;
        foreach (var register in machine.Registers.All.Where(register => TracksUnset && HoldsData(register)))
        {
            unsetBits[register] = ShadowOf(register, $"unset {register}", register.Width, FirstUnsetSlot);
        }

        Preserved = PreservedRegisters.Of(machine);
        foreach (var register in Preserved.Where(register => register.View is null))
        {
            lastWriters[register] = ShadowOf(register, $"writer of {register}", 64, 2 * slots);
        }

        var parts = Preserved.SelectMany(PartsOf).ToList();
        PreservedParts = [.. parts, .. parts.Select(part => part.Selector).OfType<Register>()];
        frame = new(() => new FrameLayout(PreservedAtRisk(image)));

        var nextSlot = 3 * slots;
        FrameTop = new Register("frames in use", 32, RegisterRole.Hidden, nextSlot++);
        PendingTransfer = new Register("transfer under way", 64, RegisterRole.Hidden, nextSlot++);
        LeafReturn = new Register("return of the last leaf", 64, RegisterRole.Hidden, nextSlot++);
        SlotCount = nextSlot;

        var data = machine.DataSpace;
        var nextSpace = machine.Spaces.Count;
        Cells = new MemorySpace(nextSpace++, "shadow", 8, data.AddressBits) { IsHidden = true, IsBigEndian = data.IsBigEndian };
        Frames = new MemorySpace(nextSpace++, "frames", 8, FrameAddressBits) { IsHidden = true, IsBigEndian = false, Alignment = 8 };
        OriginCounts = new MemorySpace(nextSpace, "origin counts", 8, machine.CodeSpace.AddressBits) { IsHidden = true };
    }

    public bool TracksUnset { get; }

    /// <summary>The stack pointer, and then the registers that a routine must restore.</summary>
    public Register[] Preserved { get; }

    /// <summary>The registers that IR must write in order to change a <see cref="Preserved"/> one.</summary>
    public HashSet<Register> PreservedParts { get; }

    /// <summary>What is saved in <see cref="Frames"/> at each call. It takes a look through the code, so it waits for the first.</summary>
    public FrameLayout Frame => frame.Value;

    public int FirstUnsetSlot { get; }

    /// <summary>The number of slots, with the machine's own.</summary>
    public int SlotCount { get; }

    /// <summary>The <see cref="ShadowFlags"/> of each data address.</summary>
    public MemorySpace Cells { get; }

    /// <summary>A <see cref="Frame"/> for each call that has not returned.</summary>
    public MemorySpace Frames { get; }

    /// <summary>For each instruction: how often it has recorded the origin of an unset value.</summary>
    public MemorySpace OriginCounts { get; }

    /// <summary>The address of the latest frame in <see cref="Frames"/>, or zero if there is none.</summary>
    public Register FrameTop { get; }

    /// <summary>One more than the return address of the call or return whose delay slot is next; otherwise zero.</summary>
    public Register PendingTransfer { get; }

    /// <summary>One more than the return address of the last call to a routine that changes nothing preserved, and has no frame.</summary>
    public Register LeafReturn { get; }

    /// <summary>Whether a machine leaves anything undefined. An unbounded integer has no bits to be unset, and starts as zero.</summary>
    public static bool HasUnsetValues(Machine machine) => machine.Convention.WordWidth != Bits.Unbounded;

    /// <summary>Whether a register is one that programs must set before they use it.</summary>
    public static bool HoldsData(Register register) =>
        register is { View: null, Role: RegisterRole.General or RegisterRole.Float or RegisterRole.Flag };

    /// <summary>The bits that a slot of a register bank may have.</summary>
    public static ulong BankMask(Machine machine) =>
        Bits.Mask(machine.Registers.All.FirstOrDefault(register => register.Selector is not null)?.Width ?? 0);

    /// <summary>The same flags for each of several cells, as one value.</summary>
    public static long Repeat(ShadowFlags flags, int cells) => (long)((0x0101010101010101UL * (ulong)flags) & Bits.Mask(cells * 8));

    /// <summary>The register that has a bit set for each bit of another that has no value; null if that is not tracked.</summary>
    public Register? UnsetBitsOf(Register register) => unsetBits.GetValueOrDefault(register);

    /// <summary>The register that holds one more than the address of the last instruction to write a preserved register.</summary>
    public Register? LastWriterOf(Register register) => lastWriters.GetValueOrDefault(register);

    private static Register ShadowOf(Register register, string name, int width, int firstSlot) =>
        new(name, width, RegisterRole.Hidden, firstSlot + register.Slot) { Selector = register.Selector };

    /// <summary>The register itself, or for a view, those that it is put together from.</summary>
    private static IEnumerable<Register> PartsOf(Register register) =>
        IrBuilder.Build(e => e[register] = ~e[register]).Ops.Select(op => op.Target).OfType<Register>();

    /// <summary>The first preserved register, and any other that the program writes.</summary>
    private Register[] PreservedAtRisk(Image image) => new RegisterUsage(image).RegistersWritten() is { } written
        ? [.. Preserved.Where((register, i) => i == 0 || written.Overlaps(PartsOf(register)))]
        : Preserved;
}

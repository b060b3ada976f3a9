using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Checking;

/// <summary>What checked mode keeps for each cell of data memory. Memory that nothing has touched has no marks.</summary>
[Flags]
internal enum Marks : byte
{
    None = 0,

    /// <summary>The cell has been given a value.</summary>
    Set = 1,
    Code = 2,

    /// <summary>The cell is beside or in place of a heap block, or beside a span that a test passed.</summary>
    Forbidden = 4,

    /// <summary>A stack that gets here has outgrown its place.</summary>
    BeyondStack = 8,

    /// <summary>The cell has been written through the stack pointer.</summary>
    Stack = 16,
}

/// <summary>The hidden registers and spaces that instrumented IR works on, beside a machine's own.</summary>
internal sealed class Shadows
{
    /// <summary>The bytes of one saved call in <see cref="Frames"/>.</summary>
    public const int FrameBytes = 256;

    public const int WordBytes = 8;

    private readonly Dictionary<Register, Register> unsetBits = [];
    private readonly Dictionary<Register, Register> lastWriters = [];
    private readonly Lazy<Register[]> atRisk;

    public Shadows(Image image)
    {
        var machine = image.Machine;
        var (slots, convention) = (machine.Registers.SlotCount, machine.Convention);

        // The abstract machines define every register and cell to start as zero.
        TracksUnset = convention.WordWidth != Bits.Unbounded;
        Preserved = convention.StackPointer is { } stack ? [stack, .. convention.CalleeSaved.Where(register => register != stack)] : [.. convention.CalleeSaved];
        foreach (var register in machine.Registers.All.Where(register => TracksUnset && HoldsData(register)))
        {
            unsetBits[register] = new Register($"unset {register}", register.Width, RegisterRole.Hidden, register.Slot + slots) { Selector = register.Selector };
        }

        foreach (var register in Preserved.Where(register => register.View is null))
        {
            lastWriters[register] = new Register($"writer of {register}", 32, RegisterRole.Hidden, register.Slot + (2 * slots)) { Selector = register.Selector };
        }

        PreservedParts = [.. Preserved.SelectMany(PartsOf).SelectMany(part => new[] { part, part.Selector ?? part })];
        atRisk = new(() => new ImageCode(image, machine.Instructions).RegistersWritten() is { } written
            ? [.. Preserved.Where((register, i) => i == 0 || written.Overlaps(PartsOf(register)))]
            : Preserved);
        FirstUnsetSlot = slots;
        Depth = new Register("frames in use", 32, RegisterRole.Hidden, 3 * slots);
        Transfer = new Register("transfer under way", 64, RegisterRole.Hidden, (3 * slots) + 1);
        LeafReturn = new Register("return of the last leaf", 64, RegisterRole.Hidden, (3 * slots) + 2);
        SlotCount = (3 * slots) + 3;
        Cells = new MemorySpace(machine.Spaces.Count, "marks", 8, machine.DataSpace.AddressBits) { IsHidden = true, IsBigEndian = machine.DataSpace.IsBigEndian };
        Frames = new MemorySpace(machine.Spaces.Count + 1, "frames", 8, 26) { IsHidden = true, IsBigEndian = false, Alignment = 8 };
        Notes = new MemorySpace(machine.Spaces.Count + 2, "notes", 8, machine.CodeSpace.AddressBits) { IsHidden = true };
    }

    public bool TracksUnset { get; }

    /// <summary>The stack pointer, and the registers that a routine must restore.</summary>
    public Register[] Preserved { get; }

    /// <summary>The registers that IR must write in order to change a <see cref="Preserved"/> one.</summary>
    public HashSet<Register> PreservedParts { get; }

    /// <summary>Those of <see cref="Preserved"/> that are saved at each call: the first, and any other that the program writes.</summary>
    public Register[] Saved => atRisk.Value;

    public int FirstUnsetSlot { get; }

    /// <summary>The number of slots, with the machine's own.</summary>
    public int SlotCount { get; }

    /// <summary>The <see cref="Marks"/> of each data address.</summary>
    public MemorySpace Cells { get; }

    /// <summary>For each call that has not returned: its return address, and then the <see cref="Saved"/> registers.</summary>
    public MemorySpace Frames { get; }

    /// <summary>For each instruction: how often it has had the origin of an unset value noted.</summary>
    public MemorySpace Notes { get; }

    /// <summary>The bytes of <see cref="Frames"/> in use.</summary>
    public Register Depth { get; }

    /// <summary>One more than the return address of the call or return whose delay slot is next; otherwise zero.</summary>
    public Register Transfer { get; }

    /// <summary>One more than the return address of the last call to a routine that can change nothing preserved, and so has no frame.</summary>
    public Register LeafReturn { get; }

    /// <summary>Whether a register is one that programs must set before they use it.</summary>
    public static bool HoldsData(Register register) => register is { View: null, Role: RegisterRole.General or RegisterRole.Float or RegisterRole.Flag };

    /// <summary>The same marks for each of several cells, as one value.</summary>
    public static long Repeat(Marks marks, int cells) => (long)(0x0101010101010101UL * (ulong)marks & Bits.Mask(cells * 8));

    /// <summary>The register that has a bit set for each bit of another that has no value; null if that is not tracked.</summary>
    public Register? UnsetBitsOf(Register register) => unsetBits.GetValueOrDefault(register);

    /// <summary>The register that holds one more than the address of the last instruction to write a preserved register.</summary>
    public Register? LastWriterOf(Register register) => lastWriters.GetValueOrDefault(register);

    private static IEnumerable<Register> PartsOf(Register register) => IrBuilder.Build(e => e[register] = ~e[register]).Ops.Select(op => op.Target).OfType<Register>();
}

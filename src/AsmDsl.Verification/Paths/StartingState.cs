using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>The real machine that all paths start from. It supplies what they have not written, and the faults of memory.</summary>
/// <param name="processor">The machine.</param>
/// <param name="terms">The proof's terms.</param>
/// <param name="unset">Stands variables in for what nothing has written, on a machine where that may hold anything.</param>
internal sealed class StartingState(Processor processor, TermPool terms, UnsetState? unset)
{
    private readonly ulong[] slots = processor.CopySlots();
    private readonly List<(MemorySpace Space, ulong Start, ulong Length)> devices = [];

    public Processor Processor => processor;

    public TermPool Terms => terms;

    /// <summary>The constant that a word of the simulator stands for.</summary>
    public Term Constant(ulong word, int width) => terms.Constant(width == Bits.Unbounded ? processor.DecodeInteger(word) : word, width);

    public ulong Word(Term constant) => constant.IsUnbounded ? processor.EncodeInteger(constant.Value) : (ulong)constant.Value;

    /// <summary>Null unless the machine is checked.</summary>
    public ShadowLayout? Shadows { get; } = (processor.Monitor as Checker)?.Shadows;

    public Term Slot(int index, int width)
    {
        var held = Constant(slots[index], width);
        return unset?.Slot(index, held) ?? held;
    }

    public Term Cell(MemorySpace space, ulong address)
    {
        var held = Constant(processor.Memory(space).Peek(address), space.CellBits);
        return unset is not null && space == processor.Machine.DataSpace ? unset.Cell(address, held) : held;
    }

    public void NoteDevice(MemorySpace space, ulong start, ulong length) => devices.Add((space, start, length));

    /// <summary>
    /// Faults exactly if the simulator would, by making the access in a way that changes nothing. Gives what the cells held at the start.
    /// </summary>
    public ulong Access(MemorySpace space, ulong address, int cells, MemoryAccess access)
    {
        var memory = processor.Memory(space);
        var isNewDevice = devices.Exists(device => device.Space == space && (address & space.AddressMask) - device.Start < device.Length);
        if (isNewDevice || memory.HasDeviceAt(address))
        {
            throw new UndecidedException(
                "the program uses a device, which a solver cannot follow; keep to 2^24 inputs, which can be tried");
        }

        var held = access switch
        {
            MemoryAccess.Fetch => memory.Fetch(address, cells),
            MemoryAccess.Read => memory.Load(address, cells),
            _ => memory.Peek(address, cells),
        };
        if (access == MemoryAccess.Write)
        {
            memory.Store(address, held, cells);
        }

        return held;
    }
}

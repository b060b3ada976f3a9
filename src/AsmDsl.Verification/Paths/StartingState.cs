using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>The real machine that all paths start from. It supplies what they have not written, and the faults of memory.</summary>
internal sealed class StartingState(Processor processor, TermPool terms)
{
    private readonly ulong[] slots = processor.CopySlots();
    private readonly List<(MemorySpace Space, ulong Start, ulong Length)> devices = [];

    public Processor Processor => processor;

    public TermPool Terms => terms;

    /// <summary>The constant that a word of the simulator stands for.</summary>
    public Term Constant(ulong word, int width) => terms.Constant(width == Bits.Unbounded ? processor.DecodeInteger(word) : word, width);

    public ulong Word(Term constant) => constant.IsUnbounded ? processor.EncodeInteger(constant.Value) : (ulong)constant.Value;

    public Term Slot(int index, int width) => Constant(slots[index], width);

    public Term Cell(MemorySpace space, ulong address) => Constant(processor.Memory(space).Peek(address), space.CellBits);

    public void NoteDevice(MemorySpace space, ulong start, ulong length) => devices.Add((space, start, length));

    /// <summary>
    /// Faults exactly if the simulator would, by making the access in a way that changes nothing. Gives what the cells held at the start.
    /// </summary>
    public ulong Access(MemorySpace space, ulong address, int cells, MemoryAccess access)
    {
        if (devices.Exists(device => device.Space == space && (address & space.AddressMask) - device.Start < device.Length))
        {
            throw new UndecidedException("the program uses a device, which a solver cannot follow");
        }

        var memory = processor.Memory(space);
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

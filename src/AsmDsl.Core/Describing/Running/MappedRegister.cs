using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Devices;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Running;

/// <summary>A <c>device</c>: some cells of the data memory whose loads and stores run statements.</summary>
internal sealed class MappedRegister
{
    private readonly MemorySpace space;
    private readonly int cellBits;
    private Script? read;
    private Script? write;

    private MappedRegister(DescribedMemory memory, ulong address, int cells)
    {
        space = memory.Space;
        cellBits = memory.Space.CellBits;
        Address = address;
        Cells = cells;
    }

    public ulong Address { get; }

    public int Cells { get; }

    public ulong End => Address + (ulong)Cells;

    public static MappedRegister Read(Description description, Line line)
    {
        var tokens = line.Tokens();
        tokens.Take();
        var memory = description.Data;
        var address = (ulong)Surroundings.Constant(description, tokens, "a device's address", (long)memory.Space.AddressMask);
        var device = new MappedRegister(memory, address, tokens.Try(",") ? ReadCells(tokens, memory) : 1);
        tokens.End();
        if (device.End - 1 > memory.Space.AddressMask)
        {
            throw DescriptionException.Impossible(line.Span, "this device goes past the last address");
        }

        if (line.Children.Count == 0)
        {
            throw DescriptionException.Syntax(line.Span, "a device needs a line under it that starts with 'read:' or 'write:'");
        }

        line.Children.ForEach(child => description.Mistakes.Try(() => device.ReadAccess(description, child)));
        return device;
    }

    public void AttachTo(IMachineState machine) => machine.Attach(space, Address, (ulong)Cells, new Port(this, machine));

    private static int ReadCells(TokenReader tokens, DescribedMemory memory)
    {
        var span = tokens.Current.Span;
        var bits = (int)tokens.Number("a width", 1, Bits.MaxWidth);
        tokens.Expect("bits");
        return bits % memory.Space.CellBits == 0 && bits / memory.Space.CellBits <= memory.MostCells
            ? bits / memory.Space.CellBits
            : throw DescriptionException.Widths(span, $"a device must be as wide as one access of these {memory.Space.CellBits}-bit cells");
    }

    private void ReadAccess(Description description, Line line)
    {
        var tokens = line.Tokens();
        var isRead = tokens.OneOf("read", "write") == "read";
        if ((isRead ? read : write) is not null)
        {
            throw new DescriptionException(Rules.DeclaredTwice, line.Span, $"this device has a '{line.Keyword}' already");
        }

        tokens.Expect(":");
        var width = Cells * cellBits;
        var script = isRead
            ? new Script(Binder.BindBlock(description, line, tokens, width), hasResult: true)
            : new Script(Binder.BindBlock(description, line, tokens, null, ("value", width)), hasResult: false, width);
        if (script.Jumps)
        {
            throw DescriptionException.Impossible(line.Span, "a device runs in the middle of an instruction, and so cannot jump");
        }

        read = isRead ? script : read;
        write = isRead ? write : script;
    }

    /// <summary>The device in one machine. An access that is narrower or wider than the device gets the cells that the two share.</summary>
    private sealed class Port(MappedRegister device, IMachineState machine) : IBoardPort
    {
        private bool isBusy;

        public ulong Load(ulong offset, int cells)
        {
            var (inDevice, inAccess, mask) = Overlap(offset, cells);
            return ((Run(device.read) >> inDevice) & mask) << inAccess;
        }

        public void Store(ulong offset, ulong value, int cells)
        {
            var (inDevice, inAccess, mask) = Overlap(offset, cells);
            var isWhole = mask == Bits.Mask(device.Cells * device.cellBits);
            if (device.write is null || (device.read is null && inDevice > 0))
            {
                return;
            }

            var kept = isWhole ? 0 : Run(device.read) & ~(mask << inDevice);
            Run(device.write, kept | (((value >> inAccess) & mask) << inDevice));
        }

        /// <summary>The lowest shared bit in the device's value and in the access's, and a mask as wide as what is shared.</summary>
        private (int InDevice, int InAccess, ulong Mask) Overlap(ulong offset, int cells)
        {
            var shared = Math.Min(cells, device.Cells - (int)offset);
            var bits = device.cellBits;
            return device.space.IsBigEndian
                ? ((device.Cells - (int)offset - shared) * bits, (cells - shared) * bits, Bits.Mask(shared * bits))
                : ((int)offset * bits, 0, Bits.Mask(shared * bits));
        }

        private ulong Run(Script? script, params ulong[] arguments)
        {
            if (isBusy)
            {
                throw new MachineFault(FaultKind.InvalidAddress, "the description of a device uses that device's own address");
            }

            isBusy = true;
            try
            {
                return script?.Run(machine, arguments).Result ?? 0;
            }
            finally
            {
                isBusy = false;
            }
        }
    }
}

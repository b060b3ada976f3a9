using System.Text;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>
/// A machine's data memory, as a debugger sees it: any address, aligned or not. A value takes as many cells as it needs, in the machine's
/// own order. <c>T</c> is an integer type, <c>bool</c>, <c>char</c>, <c>float</c>, <c>double</c> or <c>BigInteger</c>.
/// </summary>
public sealed class SimulatorMemory
{
    private readonly Processor processor;
    private readonly AddressSpace space;

    internal SimulatorMemory(Processor processor)
    {
        this.processor = processor;
        space = processor.Memory(processor.Machine.DataSpace);
    }

    /// <summary>Reads one value.</summary>
    public T Read<T>(long address)
    {
        var (width, cells) = LayoutOf<T>();
        return Scalars.FromBits<T>(processor, space.Peek(Checked(address), cells), width);
    }

    /// <summary>Writes one value.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value does not fit the machine's word, or the address its memory.</exception>
    public void Write<T>(long address, T value)
    {
        var (width, cells) = LayoutOf<T>();
        var bits = Scalars.ToBits(processor, value, width);
        try
        {
            processor.Poke(Checked(address), bits, cells);
        }
        catch (MachineFault fault)
        {
            throw FaultReport.For(processor, fault);
        }
    }

    /// <summary>Reads UTF-8 text, a byte from each cell, up to the first zero.</summary>
    public string ReadString(long address)
    {
        var bytes = new List<byte>();
        for (var at = Checked(address); at <= space.Space.AddressMask; at++)
        {
            var cell = space.Peek(at);
            if (cell == 0)
            {
                break;
            }

            bytes.Add((byte)cell);
        }

        return Host.Decode([.. bytes]);
    }

    /// <summary>Writes text as UTF-8, a byte to each cell, and then a zero.</summary>
    public void WriteString(long address, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var bytes = Encoding.UTF8.GetBytes(text + '\0');
        View<byte>(address, bytes.Length).CopyFrom(bytes);
    }

    /// <summary>An array that lives in the machine's memory.</summary>
    public DataView<T> View<T>(long address, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        return new DataView<T>(this, (long)Checked(address), length, LayoutOf<T>().Cells);
    }

    /// <summary>An array that lives at a label.</summary>
    public DataView<T> View<T>(string label, int length) => View<T>(Simulator.AddressOf(processor.Image, label), length);

    /// <summary>
    /// Sends the program's loads and stores of some addresses to a device. <see cref="Read"/> and <see cref="Write"/> pass it by.
    /// </summary>
    /// <param name="address">The first address.</param>
    /// <param name="length">The number of cells.</param>
    /// <param name="device">The device. An <see cref="IClockedDevice"/> can also use the clock and interrupts.</param>
    public void Map(long address, int length, IMemoryDevice device)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentNullException.ThrowIfNull(device);
        var start = Checked(address);
        IDevice attached = device is IClockedDevice clocked
            ? UserDevice.Connect(clocked, processor, space.Space, start)
            : new MappedDevice(device, processor, space.Space);
        processor.Attach(space.Space, start, (ulong)length, attached);
    }

    internal void Compare<T>(DataView<T> view, ReadOnlySpan<T> expected) =>
        MemoryMismatchException.Check(processor, view, expected, LayoutOf<T>().Width);

    internal (int Width, int Cells) LayoutOf<T>()
    {
        var width = Scalars.ShapeOn(processor.Machine, Scalars.TypeOf<T>()).Width;
        return (width, (width + space.Space.CellBits - 1) / space.Space.CellBits);
    }

    // A pointer that came back as a signed word is taken as the address with the same bits.
    private ulong Checked(long address)
    {
        var last = space.Space.AddressMask;
        var lowestSigned = ~(long)(last >> 1);
        if (address < lowestSigned || address > (long)last)
        {
            var message = $"The last address is {MemoryFaults.Format(space.Space, last)}.";
            throw new ArgumentOutOfRangeException(nameof(address), address, message);
        }

        return (ulong)address & last;
    }
}

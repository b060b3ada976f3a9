using System.Collections;
using System.Text;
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
            space.Poke(Checked(address), bits, cells);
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
        for (var at = Checked(address); at <= space.Space.AddressMask && space.Peek(at) is not 0 and var cell; at++)
        {
            bytes.Add((byte)cell);
        }

        return Host.Decode([.. bytes]);
    }

    /// <summary>Writes text as UTF-8, a byte to each cell, and then a zero.</summary>
    public void WriteString(long address, string text) => View<byte>(address, Encoding.UTF8.GetByteCount(text) + 1).CopyFrom(Encoding.UTF8.GetBytes(text + '\0'));

    /// <summary>An array that lives in the machine's memory.</summary>
    public DataView<T> View<T>(long address, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        return new DataView<T>(this, (long)Checked(address), length, LayoutOf<T>().Cells);
    }

    internal (int Width, int Cells) LayoutOf<T>()
    {
        var width = Scalars.ShapeOn(processor.Machine, Scalars.TypeOf<T>()).Width;
        return (width, (width + space.Space.CellBits - 1) / space.Space.CellBits);
    }

    // A pointer that came back as a signed word is taken as the address with the same bits.
    private ulong Checked(long address) => address <= (long)space.Space.AddressMask && address >= ~(long)(space.Space.AddressMask >> 1)
        ? (ulong)address & space.Space.AddressMask
        : throw new ArgumentOutOfRangeException(nameof(address), address, $"The last address is {MemoryFaults.Format(space.Space, space.Space.AddressMask)}.");
}

/// <summary>An array in a machine's memory. It reads and writes that memory directly, so it is always up to date.</summary>
/// <typeparam name="T">The type of an element.</typeparam>
public sealed class DataView<T> : IReadOnlyList<T>
{
    private readonly SimulatorMemory memory;
    private readonly int stride;

    internal DataView(SimulatorMemory memory, long address, int count, int stride)
    {
        this.memory = memory;
        this.stride = stride;
        Address = address;
        Count = count;
    }

    /// <summary>The address of the first element.</summary>
    public long Address { get; }

    /// <summary>The number of elements.</summary>
    public int Count { get; }

    /// <summary>The number of elements, under the name that arrays use.</summary>
    public int Length => Count;

    /// <summary>Reads or writes an element.</summary>
    public T this[int index]
    {
        get => memory.Read<T>(AddressOf(index));
        set => memory.Write(AddressOf(index), value);
    }

    /// <summary>Writes some values, from the first element on.</summary>
    public void CopyFrom(ReadOnlySpan<T> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(values.Length, Count);
        for (var i = 0; i < values.Length; i++)
        {
            this[i] = values[i];
        }
    }

    /// <summary>Reads every element into the start of <paramref name="destination"/>.</summary>
    public void CopyTo(Span<T> destination)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(destination.Length, Count);
        for (var i = 0; i < Count; i++)
        {
            destination[i] = this[i];
        }
    }

    /// <summary>Copies the elements out.</summary>
    public T[] ToArray()
    {
        var values = new T[Count];
        CopyTo(values);
        return values;
    }

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal long AddressOf(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
        return Address + ((long)index * stride);
    }
}

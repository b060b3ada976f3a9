using System.Collections;

namespace AsmDsl;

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

    /// <summary>Checks the elements, in any test framework.</summary>
    /// <exception cref="MemoryMismatchException">Some differ. The message lists each by index and label, in decimal and hex.</exception>
    public void AssertEqual(params ReadOnlySpan<T> expected) => memory.Compare(this, expected);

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

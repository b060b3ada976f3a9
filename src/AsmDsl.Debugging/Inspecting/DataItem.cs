using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Debugging;

/// <summary>A named value or array in memory.</summary>
/// <param name="Name">Its label, or the name of an argument.</param>
/// <param name="Space">Where it is.</param>
/// <param name="Address">Its first cell.</param>
/// <param name="Type">The type of each element, or null for a signed integer.</param>
/// <param name="Shape">How the machine holds an element.</param>
/// <param name="Length">The number of elements, or null for a single value.</param>
internal sealed record DataItem(string Name, MemorySpace Space, ulong Address, DataType? Type, ValueShape Shape, int? Length)
{
    private const int ElementsShown = 8;
    private const int CharactersShown = 200;

    public int Cells => (Length ?? 1) * ElementCells;

    private int ElementCells => Debugger.CellsFor(Space, Shape.Width);

    public DataItem Element(int index) =>
        this with { Name = $"[{index}]", Address = (Address + (ulong)((long)index * ElementCells)) & Space.AddressMask, Length = null };

    /// <summary>Its value. An array shows its first elements, or its text.</summary>
    public string Format(Processor processor)
    {
        if (Length is not { } length)
        {
            return ValueFormatter.Format(processor, Read(processor), Type, Shape);
        }

        if (Type?.Type == typeof(char))
        {
            var cells = Enumerable.Range(0, Math.Min(length, CharactersShown)).Select(index => (byte)Element(index).Read(processor));
            return ValueFormatter.Quote([.. cells.TakeWhile(cell => cell != 0)]);
        }

        // Each is shown without the hex that follows its value.
        var first = Enumerable.Range(0, Math.Min(length, ElementsShown)).Select(index => Element(index).Format(processor).Split(" (")[0]);
        return $"[{string.Join(", ", first)}{(length > ElementsShown ? ", ..." : string.Empty)}]";
    }

    private ulong Read(Processor processor) => processor.Memory(Space).Peek(Address, ElementCells) & Bits.Mask(Shape.Width);
}

using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>
/// A C# type that can be an argument, a result or data. A number wider than the machine's word takes a word, and is range-checked.
/// </summary>
/// <param name="Name">Its name in C#.</param>
/// <param name="Type">The type.</param>
/// <param name="Width">Its own width in bits. A character or truth value takes one cell.</param>
/// <param name="IsSigned">Whether it has negative values.</param>
/// <param name="IsFloat">Whether it is floating-point.</param>
internal sealed record DataType(string Name, Type Type, int Width, bool IsSigned, bool IsFloat = false)
{
    /// <summary>How the machine holds it, or null if the machine cannot.</summary>
    public ValueShape? ShapeOn(Machine machine)
    {
        var word = machine.Convention.WordWidth;
        if (IsFloat)
        {
            return machine.Convention.RealWidth(isDouble: Width == 64) is { } width ? new ValueShape(width, IsFloat: true) : null;
        }

        var takesTwoWords = Width == 64 && word == 32;
        if (takesTwoWords)
        {
            return new ValueShape(Width);
        }

        return new ValueShape(word == Bits.Unbounded ? word : Math.Min(Width, word));
    }

    /// <summary>The cells that one value takes in memory, or null if the machine cannot hold it.</summary>
    public int? CellsOn(Machine machine)
    {
        var cellBits = machine.DataSpace.CellBits;
        return ShapeOn(machine) is { } shape ? (shape.Width + cellBits - 1) / cellBits : null;
    }
}

using AsmDsl.Assembling;
using AsmDsl.Describing.Styles;

namespace AsmDsl.Describing.Operands;

/// <summary>Puts the values of <c>literal</c> operands in words after the code.</summary>
internal sealed class LiteralPool
{
    private readonly DataValue word;

    public LiteralPool(Description description)
    {
        var space = description.Code.Space;
        var cells = Math.Min(description.Code.MostCells, (description.WordWidth + space.CellBits - 1) / space.CellBits);
        word = new DataValue(cells * space.CellBits, cells * space.CellBytes * 8, radix: null);
    }

    /// <summary>The address of the word that holds a value.</summary>
    public Expr Add(Layout layout, Argument value) => layout.Literal(word, value with { Payload = layout.Bind(value.Value) });
}

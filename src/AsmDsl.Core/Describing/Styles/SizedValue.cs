using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Styles;

/// <summary>Lays out items of one size, in whichever memory the section is in. Code and data memory may have different cells.</summary>
internal sealed class SizedValue
{
    private readonly MemorySpace data;
    private readonly DataValue? inData;
    private readonly DataValue? inCode;

    /// <summary>The size must fit at least one of the memories.</summary>
    public SizedValue(StyleTarget target, DirectiveAction action)
    {
        data = target.Data;
        inData = In(target.Data);
        inCode = target.Instructions.Space == data ? inData : In(target.Instructions.Space);
        Operand = inData ?? inCode!;

        DataValue? In(MemorySpace space) => target.CellsFor(action.Bits, space) is { } cells
            ? new DataValue(cells * target.CellBitsOf(space), cells * space.CellBytes * 8, action.Radix)
            : null;
    }

    public ValueOperand Operand { get; }

    /// <summary>Emits a bound value, or one value for each byte of a string.</summary>
    public void Emit(Layout layout, Argument item)
    {
        if (OperandFor(layout, item) is not { } operand)
        {
            return;
        }

        if (item.Payload is not byte[] bytes)
        {
            layout.EmitValue(operand, item);
            return;
        }

        for (var i = 0; i < bytes.Length && !layout.HasEnded; i++)
        {
            layout.EmitValue(operand, item with { Payload = new NumberExpr(bytes[i]) });
        }
    }

    public void Reserve(Layout layout, Statement statement, long count)
    {
        if (OperandFor(layout, new Argument(Expr.Unknown, statement.Span)) is { } operand)
        {
            layout.Reserve(count * (operand.Width / (layout.Section.Space.CellBytes * 8)));
        }
    }

    private DataValue? OperandFor(Layout layout, Argument item)
    {
        var space = layout.Section.Space;
        var operand = space == data ? inData : inCode;
        if (operand is null)
        {
            var message = $"a {Operand.Summary} does not fill whole cells of {space.Name}; put it in a section of the other memory";
            layout.Diagnostics.Report(Rules.BadPlacement, item.Span, message);
        }

        return operand;
    }
}

using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>One instruction or directive. Text and builders make the same statements, and so get the same bytes and diagnostics.</summary>
/// <param name="Form">Its entry in the instruction set.</param>
/// <param name="Arguments">One for each of the form's operands. Never changed, so a statement can be laid out again.</param>
/// <param name="Span">Its mnemonic.</param>
internal readonly record struct Statement(Form Form, Argument[] Arguments, SourceSpan Span)
{
    public Argument this[Operand operand] => Arguments[Form.IndexOf(operand)];
}

/// <summary>What was written for one operand. The operand's class says what type the payload has; any may be <see cref="Expr.Unknown"/>.</summary>
internal readonly record struct Argument(object Payload, SourceSpan Span)
{
    public Expr Value => (Expr)Payload;

    public string Name => (string)Payload;

    public byte[] Bytes => (byte[])Payload;

    public Argument[] Items => (Argument[])Payload;

    /// <summary>The value, if it is a plain number at this point of the program.</summary>
    public long? Number => (Payload as NumberExpr)?.Value;

    /// <summary>Copies an array. For so few items, a loop is several times quicker than the runtime's bulk copy.</summary>
    public static Argument[] Copy(Argument[] arguments)
    {
        var copy = new Argument[arguments.Length];
        for (var i = 0; i < copy.Length; i++)
        {
            copy[i] = arguments[i];
        }

        return copy;
    }
}

/// <summary>An operand written in one of its modes.</summary>
internal sealed class ModeUse(Mode mode, Argument[] parts)
{
    public Mode Mode { get; } = mode;

    /// <summary>One for each of the mode's operands.</summary>
    public Argument[] Parts { get; } = parts;
}

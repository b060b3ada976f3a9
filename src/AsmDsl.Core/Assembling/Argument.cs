using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>
/// What was written for one operand. The operand's class says what type the payload has; any may be <see cref="Expr.Unknown"/>.
/// </summary>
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

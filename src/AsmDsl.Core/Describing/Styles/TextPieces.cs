using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Styles;

/// <summary>
/// Strings and values mixed, as in <c>"done", 10</c>, or as in <c>/done/&lt;12&gt;</c> where strings are delimited. Its payload is an
/// array of <see cref="Argument"/>, each of which holds bytes or an expression.
/// </summary>
internal sealed class TextPieces(ValueOperand value, bool areJoined) : Operand("text", 0, "strings and values")
{
    public override string Expected => "a string";

    public override object? Read(Scanner scanner)
    {
        var pieces = new List<Argument>();
        do
        {
            scanner.SkipBlanks();
            var start = scanner.Position;
            if ((areJoined ? ReadJoined(scanner) : ReadListed(scanner)) is not { } piece)
            {
                return null;
            }

            pieces.Add(new Argument(piece, scanner.SpanFrom(start)));
        }
        while (areJoined ? !scanner.AtEnd : scanner.TryComma());

        return pieces.ToArray();
    }

    public override object Bind(Layout layout, Argument argument) => argument.Payload is Argument[] pieces
        ? Array.ConvertAll(pieces, piece => piece with { Payload = value.Bind(layout, piece) })
        : argument.Payload;

    private object? ReadListed(Scanner scanner) =>
        (scanner.Current == '"' ? scanner.Dialect.ReadString(scanner) : null) ?? value.Read(scanner);

    private object? ReadJoined(Scanner scanner)
    {
        if (!scanner.Try('<'))
        {
            return scanner.Dialect.ReadString(scanner);
        }

        var inner = value.Read(scanner);
        if (inner is not null && !scanner.Try('>'))
        {
            scanner.Expect(">");
            return null;
        }

        return inner;
    }
}

using AsmDsl.Describing.Reading;

namespace AsmDsl.Describing.Meanings;

/// <summary>A constant or helper. It is checked and written out anew wherever it is used, so it serves values of any width.</summary>
internal sealed record Definition(Token Name, (Token Name, bool IsReference)[] Parameters, Node Body)
{
    /// <summary>Reads what follows the name in a <c>define</c>.</summary>
    public static Definition Read(Token name, TokenReader tokens, Line line)
    {
        if (StatementParser.Keywords.Contains(name.Text))
        {
            throw DescriptionException.Impossible(name.Span, $"'{name.Text}' starts a statement, so a definition cannot have that name");
        }

        var parameters = ReadParameters(tokens, allowsReferences: true);
        tokens.OneOf("=", ":");
        var body = StatementParser.Read(tokens, line.Children);
        return body.Parts.Length > 0 ? new Definition(name, parameters, body) : throw tokens.Unexpected("a value or a statement");
    }

    /// <summary>Reads names in round brackets, if there are any.</summary>
    public static (Token Name, bool IsReference)[] ReadParameters(TokenReader tokens, bool allowsReferences)
    {
        var parameters = new List<(Token Name, bool IsReference)>();
        if (!tokens.Try("(") || tokens.Try(")"))
        {
            return [];
        }

        do
        {
            var isReference = allowsReferences && tokens.Try("ref");
            var name = tokens.Name("the name of a parameter");
            if (parameters.Find(earlier => earlier.Name.Text == name.Text).Name is { } first)
            {
                throw DescriptionException.Twice(name.Span, $"'{name.Text}'", first.Span);
            }

            parameters.Add((name, isReference));
        }
        while (tokens.Try(","));
        tokens.Expect(")");
        return [.. parameters];
    }
}

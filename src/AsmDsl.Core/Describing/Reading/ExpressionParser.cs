namespace AsmDsl.Describing.Reading;

/// <summary>Reads one expression of a meaning.</summary>
internal sealed class ExpressionParser(TokenReader tokens)
{
    // From the loosest. Unlike in C, comparisons are looser than the bitwise operators, so x & 1 == 0 means what it seems to.
    private static readonly string[][] Levels =
        [["||"], ["&&"], ["==", "!=", "<", "<=", ">", ">="], ["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]];

    private int depth;

    public static Node Read(TokenReader tokens) => new ExpressionParser(tokens).Choice();

    private static int LevelOf(Token token) =>
        token.Kind == TokenKind.Symbol ? Array.FindIndex(Levels, level => Array.IndexOf(level, token.Text) >= 0) : -1;

    private Node Choice()
    {
        Enter();
        var node = Binary(0);
        if (tokens.Current.Is("?"))
        {
            var mark = tokens.Take();
            var whenSet = Choice();
            tokens.Expect(":");
            var whenClear = Choice();
            node = new Node(NodeKind.Choice, mark, tokens.Since(node.Span), node, whenSet, whenClear);
        }

        depth--;
        return node;
    }

    private Node Binary(int leastLevel)
    {
        var left = Unary();
        while (LevelOf(tokens.Current) is var level && level >= leastLevel)
        {
            var symbol = tokens.Take();
            var right = Binary(level + 1);
            left = new Node(NodeKind.Binary, symbol, tokens.Since(left.Span), left, right);
        }

        return left;
    }

    private Node Unary()
    {
        if (tokens.Current is not { Kind: TokenKind.Symbol, Text: "-" or "~" or "!" })
        {
            return Indexed(Primary());
        }

        Enter();
        var symbol = tokens.Take();
        var operand = Unary();
        depth--;
        return new Node(NodeKind.Unary, symbol, tokens.Since(symbol.Span), operand);
    }

    private Node Indexed(Node node)
    {
        while (tokens.Current.Is("["))
        {
            var bracket = tokens.Take();
            var first = Choice();
            var isSlice = tokens.Try(":");
            Node[] parts = isSlice || tokens.Try(",") ? [node, first, Choice()] : [node, first];
            tokens.Expect("]");
            node = new Node(isSlice ? NodeKind.Slice : NodeKind.Index, bracket, tokens.Since(node.Span), parts);
        }

        return node;
    }

    private Node Primary()
    {
        var token = tokens.Current;
        switch (token.Kind)
        {
            case TokenKind.Number:
                return new Node(NodeKind.Number, tokens.Take(), token.Span);
            case TokenKind.Text:
                return new Node(NodeKind.Text, tokens.Take(), token.Span);
            case TokenKind.Name when token.Is("not") && tokens.Following.Kind == TokenKind.Name:
                throw DescriptionException.Syntax(token.Span, "write '!' for a condition, or '~' to flip every bit");
            case TokenKind.Name:
                tokens.Take();
                return tokens.Try("(") ? Call(token) : new Node(NodeKind.Name, token, token.Span);
        }

        if (!tokens.Try("("))
        {
            throw tokens.Unexpected("a value");
        }

        var inner = Choice();
        tokens.Expect(")");
        return inner with { Span = tokens.Since(token.Span) };
    }

    private Node Call(Token name)
    {
        var arguments = new List<Node>();
        while (!tokens.Try(")"))
        {
            if (arguments.Count > 0 && !tokens.Try(","))
            {
                throw tokens.Unexpected("',' or ')'");
            }

            arguments.Add(Choice());
        }

        return new Node(NodeKind.Call, name, tokens.Since(name.Span), [.. arguments]);
    }

    private void Enter()
    {
        if (++depth > DescriptionLimits.Nesting)
        {
            throw DescriptionException.TooDeep(tokens.Current.Span);
        }
    }
}

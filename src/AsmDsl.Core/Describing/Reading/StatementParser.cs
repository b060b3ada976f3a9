namespace AsmDsl.Describing.Reading;

/// <summary>Reads the statements of a meaning.</summary>
/// <remarks>
/// A line that ends in a colon governs the lines under it. Any other colon governs the rest of its own line, up to an <c>else</c>.
/// A keyword is one only at the start of a statement and not before <c>=</c>, so a register may have the name of one.
/// </remarks>
internal sealed class StatementParser
{
    public static readonly string[] Keywords =
        ["let", "var", "if", "else", "for", "goto", "call", "return", "skip", "halt", "fault", "nothing"];

    private readonly Queue<Line> lines;
    private TokenReader tokens;

    /// <summary>The lines under the one in hand, until a colon has taken them.</summary>
    private List<Line> children = [];
    private int depth;

    private StatementParser(TokenReader first, IEnumerable<Line> lines, int depth)
    {
        tokens = first;
        this.lines = new Queue<Line>(lines);
        this.depth = depth;
    }

    /// <summary>The meaning that starts with the rest of a line, which may be nothing, and goes on in the lines under it.</summary>
    public static Node Read(TokenReader rest, List<Line> under)
    {
        var governsLines = rest.Rest.Text.EndsWith(":", StringComparison.Ordinal);
        var parser = governsLines ? new StatementParser(rest, [], 0) { children = under } : new StatementParser(rest, under, 0);
        return parser.AllLines();
    }

    private static Node Block(Token first, List<Node> statements) => new(NodeKind.Block, first, first.Span, [.. statements]);

    private Node AllLines()
    {
        var first = tokens.Current;
        var statements = new List<Node>();
        while (!tokens.AtEnd || NextLine())
        {
            statements.AddRange(RestOfLine(isOutermost: true));
            if (!tokens.AtEnd)
            {
                throw tokens.Unexpected("';' or the end of the line");
            }
        }

        return Block(first, statements);
    }

    private bool NextLine()
    {
        if (children is [var stray, ..])
        {
            throw DescriptionException.Syntax(stray.Span, "this line is indented, but the line above it does not end in a colon");
        }

        if (lines.Count == 0)
        {
            return false;
        }

        var line = lines.Dequeue();
        tokens = line.Tokens();
        children = line.Children;
        return true;
    }

    private List<Node> RestOfLine(bool isOutermost)
    {
        List<Node> statements = [Statement(isOutermost)];
        while (tokens.Try(";") && !tokens.AtEnd && !tokens.Current.Is("else"))
        {
            statements.Add(Statement(isOutermost));
        }

        return statements;
    }

    private Node Statement(bool isOutermost)
    {
        var first = tokens.Current;
        var isKeyword = first.Kind == TokenKind.Name && Keywords.Contains(first.Text) && !tokens.Following.Is("=");
        if (!isKeyword)
        {
            return AssignmentOrValue();
        }

        tokens.Take();
        return first.Text switch
        {
            "let" => Local(NodeKind.Let),
            "var" => Local(NodeKind.Var),
            "if" => If(first, isOutermost),
            "for" => For(),
            "else" => throw DescriptionException.Syntax(first.Span, "this 'else' follows no 'if'; line it up with one"),
            _ => Command(first),
        };
    }

    private Node AssignmentOrValue()
    {
        var left = ExpressionParser.Read(tokens);
        if (!tokens.Current.Is("="))
        {
            RefuseOtherStatements(left);
            return left;
        }

        var sign = tokens.Take();
        var right = ExpressionParser.Read(tokens);
        return new Node(NodeKind.Assignment, sign, tokens.Since(left.Span), left, right);
    }

    /// <summary>Finds a mistyped keyword, and the arrow with which manuals write an assignment.</summary>
    private void RefuseOtherStatements(Node value)
    {
        var wordFollows = tokens.Current.Kind is TokenKind.Name or TokenKind.Number && !tokens.Current.Is("else");
        if (value.Kind == NodeKind.Name && wordFollows)
        {
            throw DescriptionException.Unknown(value.Token, "statement", Keywords);
        }

        var isArrow = value.Token.Is("<") && (value.Token.Span with { Length = 2 }).Text == "<-";
        if (isArrow || (tokens.Current.Is(":") && tokens.Following.Is("=")))
        {
            throw DescriptionException.Syntax(isArrow ? value.Token.Span : tokens.Current.Span, "write '=' to assign");
        }
    }

    private Node Local(NodeKind kind)
    {
        var name = tokens.Name("a name");
        tokens.Expect("=");
        return new Node(kind, name, name.Span, ExpressionParser.Read(tokens));
    }

    private Node If(Token keyword, bool isOutermost)
    {
        var condition = ExpressionParser.Read(tokens);
        if (tokens.Current.Is("="))
        {
            throw DescriptionException.Syntax(tokens.Current.Span, "write '==' to compare");
        }

        var then = Governed();
        var elseIsBelow = isOutermost && tokens.AtEnd && lines.Count > 0 && lines.Peek().Keyword == "else";
        if (elseIsBelow)
        {
            NextLine();
        }

        var otherwise = Block(keyword, []);
        if (tokens.Try("else"))
        {
            otherwise = tokens.Current.Is("if") ? Nested(() => Block(keyword, [If(tokens.Take(), isOutermost)])) : Governed();
        }

        return new Node(NodeKind.If, keyword, keyword.Span, condition, then, otherwise);
    }

    private Node For()
    {
        var name = tokens.Name("a name");
        tokens.Expect("in");
        var first = ExpressionParser.Read(tokens);
        tokens.Expect("..");
        var last = ExpressionParser.Read(tokens);
        return new Node(NodeKind.For, name, name.Span, first, last, Governed());
    }

    private Node Governed() => Nested(() =>
    {
        var colon = tokens.Expect(":");
        if (!tokens.AtEnd)
        {
            return Block(colon, RestOfLine(isOutermost: false));
        }

        var under = children;
        children = [];
        return under.Count > 0 ? new StatementParser(tokens, under, depth).AllLines() : throw tokens.Unexpected("a statement");
    });

    private Node Nested(Func<Node> read)
    {
        var node = ++depth > DescriptionLimits.Nesting ? throw DescriptionException.TooDeep(tokens.Current.Span) : read();
        depth--;
        return node;
    }

    private Node Command(Token keyword)
    {
        var isAlone = tokens.AtEnd || tokens.Current.Is(";") || tokens.Current.Is("else");
        Node[] parts = keyword.Text switch
        {
            "skip" or "nothing" => [],
            "halt" when isAlone => [],
            "fault" when tokens.Current.Kind == TokenKind.Name => [Leaf(NodeKind.Name, tokens.Take()), Message()],
            "fault" => [Message()],
            _ when isAlone => throw tokens.Unexpected($"the address that '{keyword.Text}' goes to"),
            _ => [ExpressionParser.Read(tokens)],
        };
        return new Node(NodeKind.Command, keyword, tokens.Since(keyword.Span), parts);

        Node Message() => Leaf(NodeKind.Text, tokens.Text("a message"));

        static Node Leaf(NodeKind kind, Token token) => new(kind, token, token.Span);
    }
}

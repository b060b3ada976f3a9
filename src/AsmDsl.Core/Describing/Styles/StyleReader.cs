using AsmDsl.Assembling;
using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Styles;

/// <summary>Reads a <c>source</c> section: first the named style that it starts from, and then its own lines.</summary>
internal sealed class StyleReader
{
    private const int MostMarks = 32;

    private static readonly OperatorSyntax[] LeftToRight =
    [
        new("+", 1, ExprOperator.Add), new("-", 1, ExprOperator.Subtract),
        new("*", 1, ExprOperator.Multiply), new("/", 1, ExprOperator.Divide),
        new("&", 1, ExprOperator.And), new("!", 1, ExprOperator.Or),
    ];

    private readonly StyleRules rules;
    private readonly bool isInherited;
    private readonly Dictionary<string, Action<TokenReader>> settings;
    private readonly HashSet<string> given = new(StringComparer.OrdinalIgnoreCase);

    private StyleReader(StyleRules rules, bool isInherited)
    {
        this.rules = rules;
        this.isInherited = isInherited;
        settings = new()
        {
            ["comments"] = ReadComments,
            ["separator"] = ReadSeparator,
            ["labels"] = ReadLabels,
            ["locals"] = ReadLocals,
            ["case"] = tokens => rules.IgnoresCase = tokens.OneOf("matters", "ignored") == "ignored",
            ["letters"] = tokens => rules.Letters = tokens.Try("none") ? string.Empty : Marks(tokens, "the marks"),
            ["radix"] = tokens => rules.Radix = DirectiveAction.ReadRadix(tokens),
            ["prefixes"] = tokens => rules.Prefixes = ListOf(tokens, ReadRadixMark),
            ["suffixes"] = tokens => rules.Suffixes = ListOf(tokens, ReadRadixMark),
            ["characters"] = ReadCharacters,
            ["strings"] = ReadStrings,
            ["here"] = tokens => rules.Here = tokens.Try("none") ? null : OneMark(tokens),
            ["operators"] = tokens => rules.Operators = ReadOperators(tokens),
            ["unary"] = tokens => rules.UnaryOperators = ListOf(tokens, ReadUnary),
            ["brackets"] = tokens => rules.Brackets = ListOf(tokens, ReadBrackets),
            ["operands"] = ReadOperands,
            ["registers"] = tokens => rules.RegistersAreNumbers = tokens.OneOf("names", "numbers") == "numbers",
            ["marks"] = ReadOtherMarks,
            ["bare"] = tokens => rules.Bare = ReadBare(tokens),
            ["macros"] = tokens => rules.HasMacros = tokens.OneOf("gnu", "none") == "gnu",
            ["origin"] = tokens => rules.Origin = tokens.Try("none") ? null : tokens.Number("an address", 0, uint.MaxValue),
            ["directive"] = ReadDirective,
        };
    }

    /// <summary>The rules of a section, or of the default style if there is none.</summary>
    public static StyleRules Read(Line? section, Mistakes mistakes)
    {
        var name = NamedStyles.Default;
        if (section is not null)
        {
            mistakes.Try(() => name = ReadName(section.Tokens()));
        }

        var rules = new StyleRules();
        var inherited = Outline.Read(new SourceText(name, NamedStyles.Find(name)!), mistakes);
        new StyleReader(rules, isInherited: true).ReadAll(inherited, mistakes);
        new StyleReader(rules, isInherited: false).ReadAll(section?.Children ?? [], mistakes);
        return rules;
    }

    private static string ReadName(TokenReader tokens)
    {
        tokens.Take();
        if (tokens.AtEnd)
        {
            return NamedStyles.Default;
        }

        tokens.Expect("like");
        var name = tokens.TakeWord();
        if (NamedStyles.Find(name.Text) is null)
        {
            var message = $"there is no style '{name.Text}'; the styles are {string.Join(", ", NamedStyles.Names)}";
            throw new DescriptionException(Rules.UnknownName, name, message);
        }

        tokens.End();
        return name.Text;
    }

    /// <summary>Reads items with commas between, or the word <c>none</c>.</summary>
    private static List<T> ListOf<T>(TokenReader tokens, Func<TokenReader, T> read)
    {
        var items = new List<T>();
        if (tokens.Try("none"))
        {
            return items;
        }

        do
        {
            if (items.Count == MostMarks)
            {
                throw DescriptionException.Limit(tokens.Current.Span, $"a setting may list {MostMarks} things");
            }

            items.Add(read(tokens));
        }
        while (tokens.Try(","));

        return items;
    }

    /// <summary>Reads text that source will have to match, and so holds only visible ASCII.</summary>
    private static Token Spelling(TokenReader tokens, string what)
    {
        var text = tokens.Text(what);
        var isVisible = text.Text.Length > 0 && text.Text.All(c => c is > ' ' and <= '~');
        return isVisible ? text : throw DescriptionException.Impossible(text.Span, $"{what} must be visible ASCII, with no blanks");
    }

    private static string Marks(TokenReader tokens, string what)
    {
        var text = Spelling(tokens, what);
        return text.Text.Any(Literals.IsWordPart)
            ? throw DescriptionException.Impossible(text.Span, $"{what} cannot hold letters, digits or _")
            : text.Text;
    }

    private static char OneMark(TokenReader tokens)
    {
        var span = tokens.Current.Span;
        return Marks(tokens, "a mark") is [var mark] ? mark : throw DescriptionException.Impossible(span, "this must be one character");
    }

    private static RadixMark ReadRadixMark(TokenReader tokens) => new(Spelling(tokens, "a mark").Text, DirectiveAction.ReadRadix(tokens));

    private static string ReadBrackets(TokenReader tokens)
    {
        var pair = Spelling(tokens, "a pair of brackets");
        return pair.Text.Length >= 2 ? pair.Text : throw DescriptionException.Impossible(pair.Span, "give both brackets, as in \"<>\"");
    }

    private static OperatorSyntax[] ReadOperators(TokenReader tokens)
    {
        var kind = tokens.OneOf("c", "gnu", "left");
        if (kind != "left")
        {
            return kind == "c" ? OperatorSyntax.C : OperatorSyntax.Gnu;
        }

        tokens.Expect("to");
        tokens.Expect("right");
        return LeftToRight;
    }

    private static ExprFunction ReadUnary(TokenReader tokens)
    {
        var name = Spelling(tokens, "an operator").Text;
        if (tokens.Try("complement"))
        {
            return new ExprFunction(name, ExprFunction.Complement.Summary, ExprFunction.Complement.Apply);
        }

        var high = (int)tokens.Number("the highest bit", 0, 62);
        tokens.Expect(":");
        var low = (int)tokens.Number("the lowest bit", 0, high);
        var isSigned = tokens.Try("signed");
        var added = tokens.Try("plus") ? tokens.Number("a number", int.MinValue, uint.MaxValue) : 0;
        var summary = FormattableString.Invariant($"Bits {high} to {low} of a value{(added == 0 ? string.Empty : $" plus {added}")}.");
        var width = high - low + 1;
        return new ExprFunction(name, summary, value =>
        {
            var field = (ulong)((value + added) >> low) & Bits.Mask(width);
            return isSigned ? Bits.SignExtend(field, width) : (long)field;
        });
    }

    private static BareValues ReadBare(TokenReader tokens) => tokens.OneOf("numbers", "values", "none") switch
    {
        "numbers" => BareValues.Numbers,
        "values" => BareValues.All,
        _ => BareValues.None,
    };

    private void ReadAll(List<Line> lines, Mistakes mistakes)
    {
        foreach (var line in lines)
        {
            mistakes.Try(() =>
            {
                var tokens = line.Tokens();
                var keyword = tokens.Name("a setting");
                if (!settings.TryGetValue(keyword.Text, out var read))
                {
                    throw DescriptionException.Unknown(keyword, "source setting", settings.Keys);
                }

                if (keyword.Text != "directive")
                {
                    RequireFirst(keyword.Text, keyword);
                }

                read(tokens);
                tokens.End();
                line.RequireNoChildren();
            });
        }
    }

    private void RequireFirst(string key, Token token)
    {
        if (!given.Add(key))
        {
            throw new DescriptionException(Rules.DeclaredTwice, token.Span, $"'{token.Text}' is given twice; keep one");
        }
    }

    private void ReadComments(TokenReader tokens)
    {
        var start = tokens.Current.Span;
        var markers = new List<CommentMarker>();
        var kinds = ListOf(tokens, ReadKind);
        if (markers.TrueForAll(marker => marker.IsFirstOnly))
        {
            throw DescriptionException.Impossible(start, "a style needs a marker that starts a comment anywhere on a line, such as \";\"");
        }

        rules.Comments = markers;
        rules.HasBlockComments = kinds.Contains("block");
        rules.HasTrailingComments = kinds.Contains("trailing");
        rules.HasM4Comments = kinds.Contains("m4");

        string? ReadKind(TokenReader item)
        {
            if (item.Current.Kind != TokenKind.Text)
            {
                return item.OneOf("block", "trailing", "m4");
            }

            var isFirstOnly = item.Following.Is("first");
            markers.Add(new CommentMarker(isFirstOnly ? OneMark(item).ToString() : Marks(item, "a marker"), isFirstOnly, isInherited));
            item.Try("first");
            return null;
        }
    }

    private void ReadSeparator(TokenReader tokens)
    {
        rules.Separator = tokens.Current.Kind == TokenKind.Text ? OneMark(tokens) : null;
        rules.StatementsShareLines = rules.Separator is null && tokens.OneOf("blank", "none") == "blank";
    }

    private void ReadLabels(TokenReader tokens)
    {
        var kind = tokens.OneOf("colon", "comma", "bare");
        rules.LabelMark = kind == "comma" ? ',' : ':';
        rules.HasBareLabels = kind == "bare";
    }

    private void ReadLocals(TokenReader tokens)
    {
        var kinds = ListOf(tokens, item =>
            item.Current.Kind == TokenKind.Text ? OneMark(item).ToString() : item.OneOf("numeric", "dollar"));
        rules.HasNumericLabels = kinds.Contains("numeric");
        rules.HasDollarLabels = kinds.Contains("dollar");
        rules.LocalPrefixes = string.Concat(kinds.Where(kind => kind.Length == 1));
    }

    private void ReadCharacters(TokenReader tokens)
    {
        var kinds = ListOf(tokens, item => item.OneOf("closed", "open", "pairs"));
        rules.HasOpenCharacters = kinds.Contains("open");
        rules.HasCharacterPairs = kinds.Contains("pairs");
    }

    private void ReadStrings(TokenReader tokens)
    {
        var kind = tokens.OneOf("escaped", "plain", "delimited");
        rules.StringsHaveEscapes = kind == "escaped";
        rules.StringsAreDelimited = kind == "delimited";
    }

    private void ReadOperands(TokenReader tokens)
    {
        var kind = tokens.OneOf("commas", "blanks", "call");
        rules.CommasAreOptional = kind == "blanks";
        rules.WritesCalls = kind == "call";
    }

    private void ReadOtherMarks(TokenReader tokens)
    {
        rules.OtherMarks = [];
        foreach (var (usual, other) in ListOf(tokens, ReadPair))
        {
            rules.OtherMarks[usual] = other;
        }

        static (char Usual, char Other) ReadPair(TokenReader item)
        {
            var other = OneMark(item);
            item.Expect("for");
            return (OneMark(item), other);
        }
    }

    private void ReadDirective(TokenReader tokens)
    {
        var names = ListOf(tokens, item => Spelling(item, "a directive"));
        tokens.Expect(":");
        var action = DirectiveAction.Read(tokens);
        foreach (var name in names)
        {
            RequireFirst($"directive {name.Text}", name);
            var directive = new StyleDirective(name.Text, action, isInherited ? null : name.Span);
            var isWord = !char.IsDigit(name.Text[0]) && name.Text.Skip(1).All(c => Literals.IsWordPart(c) || c == '.');
            var isUsable = directive.IsSymbol ? !action.IsTextual && !name.Text.Any(Literals.IsWordPart) : isWord;
            if (!isUsable)
            {
                var choices = action.IsTextual ? "this directive must be a word" : "a directive is all marks, or a word";
                throw DescriptionException.Impossible(name.Span, $"{choices} with at most one mark before it, such as \".word\"");
            }

            rules.Directives.RemoveAll(earlier => earlier.Name.Equals(name.Text, StringComparison.OrdinalIgnoreCase));
            if (action.Kind != ActionKind.None)
            {
                // The machine's own come first, since builders and disassembly take the first directive for each action.
                rules.Directives.Insert(rules.Directives.Count(earlier => isInherited || earlier.Span is not null), directive);
            }
        }
    }
}

using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>
/// <c>.macro</c>, <c>.rept</c>, <c>.irp</c> and <c>.irpc</c>. An instance counts the macro calls of one file, for <c>\@</c>.
/// </summary>
internal sealed class GnuMacros
{
    private static readonly ValueOperand Count = ValueOperand.Any("count", "the number of copies");
    private static readonly NameOperand Name = new("name", "the name");

    private readonly Dictionary<string, Macro> defined = new(StringComparer.OrdinalIgnoreCase);
    private int calls;

    public static void AddTo(Action<string, TextDirective> add)
    {
        add(".macro", Define);
        add(".purgem", Purge);
        add(".exitm", Exit);
        add(".rept", Repeat);
        add(".irp", (parser, word) => RepeatOver(parser, word, scanner => ReadArguments(scanner).ConvertAll(Unquote)));
        add(".irpc", (parser, word) => RepeatOver(parser, word, ReadCharacters));
        add(".endm", (parser, word) => parser.Diagnostics.Report(Rules.Syntax, word, ".endm has no .macro before it"));
        add(".endr", (parser, word) => parser.Diagnostics.Report(Rules.Syntax, word, ".endr has no .rept or .irp before it"));
    }

    private static string Unquote(SourceSpan argument) =>
        argument.Text is ['"', .., '"'] text ? text.Substring(1, text.Length - 2) : argument.Text;

    private static List<string> ReadCharacters(Scanner scanner) =>
        [.. Unquote(scanner.ReadRest()).Where(c => !Scanner.IsBlank(c)).Select(c => c.ToString())];

    private static SourceSpan? ReadRepeated(SourceParser parser, SourceSpan opener) =>
        parser.ReadBlock(opener, word => word.ToUpperInvariant() is ".REPT" or ".IRP" or ".IRPC", ".endr")?.Body;

    private static void Repeat(SourceParser parser, SourceSpan word)
    {
        var count = parser.Require(Count) is { } value ? parser.Layout.Constant(value, 0, int.MaxValue, "count") : null;
        if (ReadRepeated(parser, word) is { } body)
        {
            parser.Repeat(body, count ?? 0, word);
        }
    }

    private static void RepeatOver(SourceParser parser, SourceSpan word, Func<Scanner, List<string>> readValues)
    {
        var name = parser.Require(Name)?.Name;
        parser.Scanner.Try(',');
        var values = readValues(parser.Scanner);
        if (ReadRepeated(parser, word) is not { } body || name is null)
        {
            return;
        }

        var text = new ExpandedText.Builder(parser.Scanner.Source.Path);
        foreach (var value in values.DefaultIfEmpty(string.Empty).TakeWhile(_ => HasRoom(text)))
        {
            AppendCopy(parser, text, body, new Dictionary<string, string> { [name] = value });
        }

        parser.Insert(text.Build(), word);
    }

    private static bool HasRoom(ExpandedText.Builder text) => text.Length <= Limits.ExpandedCharacters;

    /// <summary>Appends a body with its arguments substituted. What is not substituted keeps its own line and column.</summary>
    private static void AppendCopy(SourceParser parser, ExpandedText.Builder text, SourceSpan body, Dictionary<string, string> arguments)
    {
        var source = body.Text;
        var copied = 0;
        for (var at = source.IndexOf('\\'); at >= 0 && HasRoom(text); at = source.IndexOf('\\', Math.Max(at + 1, copied)))
        {
            if (Substitute(parser, arguments, source, at) is var (length, replacement))
            {
                text.Copy(Part(copied, at));
                text.Insert(replacement, Part(at, at + length));
                copied = at + length;
            }
        }

        text.Copy(Part(copied, body.Length));

        SourceSpan Part(int start, int end) => body with { Start = body.Start + start, Length = end - start };
    }

    /// <summary>Reads parameters such as <c>a, b:req, c=1, d:vararg</c>. The commas are optional.</summary>
    private static List<Parameter> ReadParameters(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var parameters = new List<Parameter>();
        scanner.Try(',');
        while (!scanner.AtEnd && parser.Require(Name) is { } parameter)
        {
            var qualifier = scanner.Try(':') ? scanner.ReadName() : null;
            var defaultText = scanner.Try('=') ? Unquote(ReadArgument(scanner)) : string.Empty;
            parameters.Add(new Parameter(parameter.Name, IsRequired: qualifier == "req", TakesRest: qualifier == "vararg", defaultText));
            scanner.Try(',');
        }

        return parameters;
    }

    private static void Define(SourceParser parser, SourceSpan word)
    {
        var name = parser.Require(Name);
        var parameters = ReadParameters(parser);
        var body = parser.ReadBlock(word, inner => inner.Equals(".macro", StringComparison.OrdinalIgnoreCase), ".endm")?.Body;
        if (body is null || name is not { } known)
        {
            return;
        }

        var defined = parser.Layout.State<GnuMacros>().defined;
        if (defined.TryGetValue(known.Name, out var first))
        {
            parser.Diagnostics.Report(Rules.DuplicateSymbol, known.Span,
                $"the macro '{known.Name}' is already defined at {first.Name.Location}; rename one, or use .purgem");
            return;
        }

        var macro = new Macro(known.Span, parameters, body.Value.Text);
        defined[known.Name] = macro;
        parser.Macros.Set(known.Name, (caller, call) => Call(caller, call, macro));
    }

    private static void Purge(SourceParser parser, SourceSpan word)
    {
        if (parser.Require(Name) is { } name)
        {
            parser.Layout.State<GnuMacros>().defined.Remove(name.Name);
            parser.Macros.Set(name.Name, null!);
        }
    }

    private static void Exit(SourceParser parser, SourceSpan word)
    {
        if (parser.Scanner.Source == parser.Layout.Module.Source)
        {
            parser.Diagnostics.Report(Rules.Syntax, word, ".exitm is not inside a macro");
            return;
        }

        parser.Layout.State<GnuConditionals>().Abandon(parser.Scanner);
        parser.Scanner.Position = parser.Scanner.Text.Length;
    }

    private static void Call(SourceParser parser, SourceSpan call, Macro macro)
    {
        var parameters = macro.Parameters;
        var given = ReadArguments(parser.Scanner);
        var arguments = new Dictionary<string, string> { ["@"] = Numerals.Decimal(parser.Layout.State<GnuMacros>().calls++) };
        parameters.ForEach(parameter => arguments[parameter.Name] = parameter.Default);
        var positional = 0;
        foreach (var argument in given)
        {
            if (KeywordOf(argument, parameters) is var (keyword, value))
            {
                arguments[keyword] = value;
                continue;
            }

            if (positional == parameters.Count)
            {
                Fail(argument, $"the macro {call.Text} takes {parameters.Count} arguments, not {given.Count}; "
                    + "put one that has blanks or commas in quotes");
                return;
            }

            var parameter = parameters[positional++];
            if (parameter.TakesRest)
            {
                arguments[parameter.Name] = (argument with { Length = given[given.Count - 1].End - argument.Start }).Text;
                break;
            }

            // An empty argument leaves the default.
            if (argument.Length > 0)
            {
                arguments[parameter.Name] = Unquote(argument);
            }
        }

        if (parameters.Find(parameter => parameter.IsRequired && arguments[parameter.Name].Length == 0) is { } missing)
        {
            Fail(call, $"the macro {call.Text} needs a value for '{missing.Name}'");
            return;
        }

        parser.Expand(macro.Body, call, (body, at) => Substitute(parser, arguments, body, at));

        void Fail(SourceSpan span, string message)
        {
            parser.Diagnostics.Report(Rules.Syntax, span, message);
            parser.DefineLabel();
            parser.Layout.AddUnknown(call);
        }
    }

    /// <summary>The parts of an argument such as <c>count=3</c>, or null if it names no parameter.</summary>
    private static (string Keyword, string Value)? KeywordOf(SourceSpan argument, List<Parameter> parameters)
    {
        var equals = argument.Text.IndexOf('=');
        var keyword = equals > 0 ? argument.Text.Substring(0, equals).TrimEnd() : null;
        if (keyword is null || !parameters.Exists(parameter => parameter.Name == keyword))
        {
            return null;
        }

        var value = argument with { Start = argument.Start + equals + 1, Length = argument.Length - equals - 1 };
        return (keyword, Unquote(value).TrimStart());
    }

    /// <summary>If <c>\name</c>, <c>\@</c> or the separator <c>\()</c> starts at an offset: its length, and what replaces it.</summary>
    private static (int Length, string Text)? Substitute(SourceParser parser, Dictionary<string, string> arguments, string body, int at)
    {
        if (body[at] != '\\' || at + 1 == body.Length)
        {
            return null;
        }

        if (string.CompareOrdinal(body, at, "\\()", 0, 3) == 0)
        {
            return (3, string.Empty);
        }

        var end = at + 2;
        var isName = body[at + 1] != '@';
        while (isName && end < body.Length && parser.Scanner.Dialect.IsNamePart(body[end]))
        {
            end++;
        }

        return arguments.TryGetValue(body.Substring(at + 1, end - at - 1), out var text) ? (end - at, text) : null;
    }

    private static List<SourceSpan> ReadArguments(Scanner scanner)
    {
        var arguments = new List<SourceSpan>();
        for (; !scanner.AtEnd; scanner.Try(','))
        {
            arguments.Add(ReadArgument(scanner));
        }

        return arguments;
    }

    /// <summary>Reads up to a comma, or to a blank between two things that no operator joins.</summary>
    private static SourceSpan ReadArgument(Scanner scanner)
    {
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        var end = scanner.Position;
        var depth = 0;
        while (!scanner.AtEnd && (depth > 0 || scanner.Current != ','))
        {
            var followsBlank = depth <= 0 && scanner.Position > end;
            if (followsBlank && !Joins(scanner.Text[end - 1]) && !Joins(scanner.Current))
            {
                break;
            }

            depth += scanner.Current switch { '(' or '[' => 1, ')' or ']' => -1, _ => 0 };
            scanner.SkipItem();
            end = scanner.Position;
            scanner.SkipAllBlanks();
        }

        return new SourceSpan(scanner.Source, start, end - start);

        static bool Joins(char c) => "+-*/&|^<>=".Contains(c);
    }

    private sealed record Parameter(string Name, bool IsRequired, bool TakesRest, string Default);

    private sealed record Macro(SourceSpan Name, List<Parameter> Parameters, string Body);
}

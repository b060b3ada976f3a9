using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Gnu;

/// <summary><c>.macro</c>, <c>.rept</c>, <c>.irp</c> and <c>.irpc</c>. An instance counts the macro calls of one file, for <c>\@</c>.</summary>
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
        add(".irpc", (parser, word) => RepeatOver(parser, word, scanner => [.. Unquote(scanner.ReadRest()).Where(c => !Scanner.IsBlank(c)).Select(c => c.ToString())]));
        add(".endm", (parser, word) => parser.Diagnostics.Report(Rules.Syntax, word, ".endm has no .macro before it"));
        add(".endr", (parser, word) => parser.Diagnostics.Report(Rules.Syntax, word, ".endr has no .rept or .irp before it"));
    }

    private static string Unquote(SourceSpan argument) => argument.Text is ['"', .., '"'] text ? text.Substring(1, text.Length - 2) : argument.Text;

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
        var source = body.Text;
        foreach (var value in values.DefaultIfEmpty(string.Empty).TakeWhile(_ => text.Length <= Limits.ExpandedCharacters))
        {
            // What is not substituted keeps its own line and column.
            var (copied, arguments) = (0, new Dictionary<string, string> { [name] = value });
            for (var i = source.IndexOf('\\'); i >= 0 && text.Length <= Limits.ExpandedCharacters; i = source.IndexOf('\\', Math.Max(i + 1, copied)))
            {
                if (Substitute(parser, arguments, source, i) is var (length, made))
                {
                    text.Copy(body with { Start = body.Start + copied, Length = i - copied }).Insert(made, body with { Start = body.Start + i, Length = length });
                    copied = i + length;
                }
            }

            text.Copy(body with { Start = body.Start + copied, Length = body.Length - copied });
        }

        parser.Insert(text.Build(), word);
    }

    private static void Define(SourceParser parser, SourceSpan word)
    {
        var (name, scanner, parameters) = (parser.Require(Name), parser.Scanner, new List<Parameter>());
        for (scanner.Try(','); !scanner.AtEnd && parser.Require(Name) is { } parameter; scanner.Try(','))
        {
            var qualifier = scanner.Try(':') ? scanner.ReadName() : null;
            parameters.Add(new Parameter(parameter.Name, qualifier == "req", qualifier == "vararg", scanner.Try('=') ? Unquote(ReadArgument(scanner)) : string.Empty));
        }

        if (parser.ReadBlock(word, inner => inner.Equals(".macro", StringComparison.OrdinalIgnoreCase), ".endm") is not { } block || name is not { } known)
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

        var macro = defined[known.Name] = new Macro(known.Span, parameters, block.Body.Text);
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
        var (parameters, given) = (macro.Parameters, ReadArguments(parser.Scanner));
        var arguments = new Dictionary<string, string> { ["@"] = Numerals.Decimal(parser.Layout.State<GnuMacros>().calls++) };
        parameters.ForEach(parameter => arguments[parameter.Name] = parameter.Default);
        for (int i = 0, next = 0; i < given.Count; i++)
        {
            var text = given[i].Text;
            if (text.IndexOf('=') is > 0 and var equals && text.Substring(0, equals).TrimEnd() is var keyword
                && parameters.Exists(parameter => parameter.Name == keyword))
            {
                arguments[keyword] = Unquote(given[i] with { Start = given[i].Start + equals + 1, Length = text.Length - equals - 1 }).TrimStart();
            }
            else if (next == parameters.Count)
            {
                Fail(given[i], $"the macro {call.Text} takes {parameters.Count} arguments, not {given.Count}; put one that has blanks or commas in quotes");
                return;
            }
            else if (parameters[next++] is var parameter && parameter.TakesRest)
            {
                arguments[parameter.Name] = (given[i] with { Length = given[given.Count - 1].End - given[i].Start }).Text;
                break;
            }
            else if (text.Length > 0)
            {
                arguments[parameter.Name] = Unquote(given[i]);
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
        while (body[at + 1] != '@' && end < body.Length && parser.Scanner.Dialect.IsNamePart(body[end]))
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
        var (start, end, depth) = (scanner.Position, scanner.Position, 0);
        while (!scanner.AtEnd && (depth > 0 || scanner.Current != ','))
        {
            if (depth <= 0 && scanner.Position > end && !Joins(scanner.Text[end - 1]) && !Joins(scanner.Current))
            {
                break;
            }

            depth += scanner.Current is '(' or '[' ? 1 : scanner.Current is ')' or ']' ? -1 : 0;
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

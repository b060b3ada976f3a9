using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Macros and conditional assembly, with the conditions that are open in one file.</summary>
internal sealed class MotorolaMacros
{
    private const int MostArguments = 35;

    private static readonly ValueOperand Number = ValueOperand.Any("value", "the value to test");
    private static readonly NameOperand Name = new("name", "the symbol");

    // Each test gives null once it has reported a mistake.
    private static readonly Dictionary<string, Func<SourceParser, bool?>> Tests = new(StringComparer.OrdinalIgnoreCase)
    {
        ["IFEQ"] = parser => Compare(parser, value => value == 0),
        ["IFNE"] = parser => Compare(parser, value => value != 0),
        ["IFLT"] = parser => Compare(parser, value => value < 0),
        ["IFLE"] = parser => Compare(parser, value => value <= 0),
        ["IFGT"] = parser => Compare(parser, value => value > 0),
        ["IFGE"] = parser => Compare(parser, value => value >= 0),
        ["IFC"] = AreSame,
        ["IFNC"] = parser => !AreSame(parser),
        ["IFD"] = IsDefined,
        ["IFND"] = parser => !IsDefined(parser),
        ["IFARG"] = HasArgument,
    };

    private readonly Stack<SourceSpan> open = new();

    public static void Register(Action<string, TextDirective> add)
    {
        add("MACRO", Define);
        add("ENDM", (parser, word) => parser.Diagnostics.Report(Rules.Syntax, word, "this ENDM has no MACRO before it"));
        add("MEXIT", (parser, word) => Of(parser).Exit(parser, word));
        add("ENDC", (parser, word) => Of(parser).Close(parser, word));
        foreach (var test in Tests)
        {
            add(test.Key, (parser, word) => Of(parser).Open(parser, word, test.Value));
        }
    }

    /// <summary>
    /// Reads a macro whose header has a slip in the word MACRO, so that neither its body nor its uses are blamed.
    /// The position is after the name.
    /// </summary>
    public static bool TryMisspeltHeader(SourceParser parser, SourceSpan name)
    {
        var scanner = parser.Scanner;
        scanner.Try(':');
        var word = scanner.ReadMnemonic();
        var isUnknown = word.Length > 0 && !parser.IsMnemonic(word) && !parser.IsMnemonic(name);
        if (!isUnknown || Spelling.Suggest(word.Text, ["MACRO"]).Length == 0)
        {
            return false;
        }

        parser.Diagnostics.Report(Rules.UnknownInstruction, word, $"'{word.Text}' is not an instruction or directive; did you mean MACRO?");
        ReadBody(parser, word, name.Text);
        return true;
    }

    public void Finish(Layout layout)
    {
        // END may stand inside a condition.
        if (open.Count > 0 && !layout.HasEnded)
        {
            layout.Diagnostics.Report(Rules.Syntax, open.Peek(), $"{open.Peek().Text} has no ENDC to close it");
        }
    }

    private static MotorolaMacros Of(SourceParser parser) => parser.Layout.State<MotorolaMacros>();

    private static void Define(SourceParser parser, SourceSpan word)
    {
        if (MotorolaDialect.RequireLabel(parser, word) is { } name)
        {
            ReadBody(parser, word, name.Name);
        }
        else
        {
            StopReading(parser);
        }
    }

    // Where it is not known which macros there are, any later statement might be blamed by mistake.
    private static void StopReading(SourceParser parser)
    {
        parser.Layout.Module.MarkCutShort();
        parser.Layout.HasEnded = true;
    }

    private static bool IsHeader(string word) => word.Equals("MACRO", StringComparison.OrdinalIgnoreCase);

    private static void ReadBody(SourceParser parser, SourceSpan word, string name)
    {
        if (parser.ReadBlock(word, _ => false, "ENDM", IsHeader) is not { } block)
        {
            StopReading(parser);
            return;
        }

        if (IsHeader(block.Closer.Text))
        {
            var line = Numerals.Decimal(block.Closer.Location.Line);
            parser.Diagnostics.Report(Rules.Syntax, word, $"{word.Text} has no ENDM to close it before the next macro, on line {line}");
            StopReading(parser);
            return;
        }

        var isInstruction = parser.Layout.Machine.Instructions.Find(name) is [{ Kind: not FormKind.Directive }, ..];
        if (isInstruction && parser.Scanner.Dialect is EasyDialect)
        {
            parser.Diagnostics.Report(Rules.MisleadingSource, word, $"{name} is an instruction, so this macro is never used; rename it");
            return;
        }

        var body = block.Body.Text;
        foreach (var size in new[] { string.Empty, ".B", ".W", ".L", ".S" })
        {
            var letter = size.Length == 0 ? "W" : size.Substring(1);
            parser.Macros.Set(name + size, (caller, call) => Call(caller, call, body, letter));
        }
    }

    private static void Call(SourceParser parser, SourceSpan call, string body, string size)
    {
        List<string> arguments = [size, .. MotorolaWords.ReadArguments(parser.Scanner, MostArguments)];
        if (arguments.Count - 1 > MostArguments)
        {
            parser.Diagnostics.Report(Rules.LimitExceeded, call,
                $"a macro takes at most {MostArguments} arguments; group some in <angle brackets>");
        }

        var dialect = parser.Scanner.Dialect;
        var unique = "_" + Numerals.Decimal(parser.Expansions + 1);
        var given = arguments.Select((text, i) => text.Length > 0 ? 1L << i : 0).Sum();
        parser.Expand(body, call, Substitute);

        (int Length, string Text)? Substitute(string text, int at)
        {
            if (text[at] == '\\' && at + 1 < text.Length)
            {
                return Parameter(text[at + 1]) is { } value ? (2, value) : null;
            }

            if (IsWord(dialect, text, at, "NARG"))
            {
                return ("NARG".Length, Numerals.Decimal(arguments.Count - 1));
            }

            return IsWord(dialect, text, at, "IFARG") ? ("IFARG".Length, $"IFARG {Numerals.Decimal(given)},") : null;
        }

        string? Parameter(char letter)
        {
            if (letter == '@')
            {
                return unique;
            }

            var index = Literals.DigitValue(letter);
            return index <= MostArguments ? arguments.ElementAtOrDefault(index) ?? string.Empty : null;
        }
    }

    private static bool IsWord(Dialect dialect, string text, int at, string word)
    {
        var end = at + word.Length;
        return string.Compare(text, at, word, 0, word.Length, StringComparison.OrdinalIgnoreCase) == 0
            && (at == 0 || !dialect.IsNamePart(text[at - 1]))
            && (end == text.Length || !dialect.IsNamePart(text[end]));
    }

    private static long? ReadNumber(SourceParser parser) =>
        parser.Require(Number) is { } argument ? parser.Layout.Constant(argument, long.MinValue, long.MaxValue, "value") : null;

    private static bool? Compare(SourceParser parser, Func<int, bool> holds) => ReadNumber(parser) is { } value ? holds((int)value) : null;

    private static bool? IsDefined(SourceParser parser) =>
        parser.Require(Name) is { } name ? parser.Layout.Symbols.Find(name.Name)?.Value is not null : null;

    private static bool? AreSame(SourceParser parser)
    {
        var first = MotorolaWords.Read(parser.Scanner, endsAtComma: true).Text.Trim('\'');
        if (parser.Scanner.Try(','))
        {
            var second = MotorolaWords.Read(parser.Scanner, endsAtComma: true).Text.Trim('\'');
            return first.Equals(second, StringComparison.OrdinalIgnoreCase);
        }

        parser.Scanner.Expect("a comma and a second string");
        parser.Fail(null);
        return null;
    }

    // A call puts a bit for each argument that it was given before the number that the macro asks about.
    private static bool? HasArgument(SourceParser parser)
    {
        var start = parser.Scanner.Position;
        if (ReadNumber(parser) is not { } given)
        {
            return null;
        }

        if (!parser.Scanner.Try(','))
        {
            parser.Diagnostics.Report(Rules.Syntax, parser.Scanner.SpanFrom(start), "IFARG can only stand inside a macro");
            return null;
        }

        return ReadNumber(parser) is { } index ? index is > 0 and <= MostArguments && ((given >> (int)index) & 1) != 0 : null;
    }

    private void Open(SourceParser parser, SourceSpan word, Func<SourceParser, bool?> test)
    {
        parser.Scanner.StartOperands();
        var holds = test(parser);
        parser.Layout.Module.IsCutShort |= holds is null;
        if (holds == true)
        {
            open.Push(word);
        }
        else
        {
            parser.ReadBlock(word, Tests.ContainsKey, "ENDC");
        }
    }

    private void Close(SourceParser parser, SourceSpan word)
    {
        if (open.Count == 0)
        {
            parser.Diagnostics.Report(Rules.Syntax, word, "this ENDC has no condition, such as IFEQ, before it");
        }
        else
        {
            open.Pop();
        }
    }

    private void Exit(SourceParser parser, SourceSpan word)
    {
        if (word.Origin is not ExpandedText)
        {
            parser.Diagnostics.Report(Rules.Syntax, word, "MEXIT can only stand inside a macro");
            return;
        }

        while (open.Count > 0 && open.Peek().Origin == word.Origin)
        {
            open.Pop();
        }

        parser.Scanner.Position = parser.Scanner.Text.Length;
    }
}

using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// MARS's <c>.eqv</c>, which names any text: a register, an address, a whole instruction. An instance holds the names of one file.
/// </summary>
internal sealed class MarsEquivalents
{
    private static readonly NameOperand Name = new("name", "the name");

    private readonly Dictionary<string, string> texts = [];

    /// <summary>The texts of the names that stand for plain numbers.</summary>
    private readonly Dictionary<string, string> numbers = [];

    /// <summary>The text of the last substitution, in which names are not replaced again.</summary>
    private SourceText? substituted;

    public static void Define(SourceParser parser, SourceSpan word)
    {
        if (parser.Require(Name) is not { } name)
        {
            return;
        }

        var scanner = parser.Scanner;
        var state = parser.Layout.State<MarsEquivalents>();
        scanner.SkipSpareCommas();
        var rest = scanner.ReadRest();
        var text = state.Replace(parser, rest, withNumbers: false) ?? new SourceText(string.Empty, rest.Text);
        var reader = new Scanner(scanner.Dialect, text);
        if (rest.Length == 0)
        {
            parser.Diagnostics.Report(Rules.Syntax, word, $".eqv needs the text that '{name.Name}' stands for");
        }
        else if (scanner.Dialect.ReadExpression(reader) is NumberExpr number && reader.AtEnd)
        {
            // As a symbol it is a constant for C# too, and the lines that use it need no rewriting.
            parser.Layout.Symbols.Define(name.Name, number, name.Span, isVariable: true);
            state.texts.Remove(name.Name);
            state.numbers[name.Name] = text.Text;
        }
        else
        {
            state.texts[name.Name] = text.Text;
        }
    }

    /// <summary>If the statement uses any of the names, has it read again with their texts in their places.</summary>
    /// <remarks>In MARS's data a number's text matters too: it may be a real, or a sign after it may start the next value.</remarks>
    public static bool Substitute(SourceParser parser, bool isMars)
    {
        var scanner = parser.Scanner;
        var state = parser.Layout.State<MarsEquivalents>();
        var start = parser.Scanner.Position;
        var withNumbers = isMars && state.numbers.Count > 0 && parser.Layout is { HasSection: true, Section.Kind: SectionKind.Data };
        var hasNames = withNumbers || state.texts.Count > 0;
        if (!hasNames || scanner.Source == state.substituted)
        {
            return false;
        }

        // A directive that defines a name or opens a block must be read where it stands.
        var staysInPlace = scanner.Dialect.FindTextDirective(scanner.ReadMnemonic(), scanner.Text) is not null;
        scanner.Position = start;
        var statement = scanner.ReadRest();
        if (staysInPlace || state.Replace(parser, statement, withNumbers) is not { } text)
        {
            scanner.Position = start;
            return false;
        }

        state.substituted = text;
        parser.Insert(text, statement);
        return true;
    }

    private ExpandedText? Replace(SourceParser parser, SourceSpan source, bool withNumbers)
    {
        var text = new ExpandedText.Builder(parser.Scanner.Source.Path);
        var copied = source.Start;
        foreach (var word in MarsWords.In(source, parser.Scanner.Dialect))
        {
            var isNamed = texts.TryGetValue(word.Text, out var replacement)
                || (withNumbers && numbers.TryGetValue(word.Text, out replacement));
            if (!isNamed)
            {
                continue;
            }

            text.Copy(source with { Start = copied, Length = word.Start - copied }).Insert(replacement!, word);
            copied = word.End;
            if (text.Length > ushort.MaxValue)
            {
                parser.Layout.GiveUp(word, $"the names of .eqv make this statement longer than {ushort.MaxValue} characters");
                return null;
            }
        }

        var hasReplaced = copied != source.Start;
        return hasReplaced ? text.Copy(source with { Start = copied, Length = source.End - copied }).Build() : null;
    }
}

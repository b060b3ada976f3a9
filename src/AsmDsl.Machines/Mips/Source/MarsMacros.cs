using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// MARS's macros: parameters start with <c>%</c>, each call has its own copy of the labels, and one name may serve for several numbers of
/// arguments. An instance holds the macros of one file.
/// </summary>
internal sealed class MarsMacros
{
    public const string End = ".end_macro";

    private static readonly NameOperand Name = new("name", "the macro's name");

    private readonly Dictionary<string, List<Macro>> defined = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether <c>.endm</c> comes before any <c>.end_macro</c>.</summary>
    public static bool EndsAsGnuMacro(Scanner scanner) =>
        MarsWords.In(new SourceSpan(scanner.Source, scanner.Position, scanner.Text.Length - scanner.Position), scanner.Dialect)
            .Select(word => word.Text.ToUpperInvariant())
            .FirstOrDefault(word => word is ".ENDM" or ".END_MACRO") == ".ENDM";

    public static void Define(SourceParser parser, SourceSpan word)
    {
        var (name, parameters) = (parser.Require(Name), ReadList(parser));
        if (parameters.Find(parameter => parameter.Text is not ['%' or '$', _, ..]) is { Origin: not null } bad)
        {
            parser.Diagnostics.Report(Rules.Syntax, bad, $"a macro's parameter starts with %; write %{bad.Text}");
        }

        if (parser.ReadBlock(word, inner => inner.Equals(".macro", StringComparison.OrdinalIgnoreCase), End) is not var (body, _) || name is not { } known)
        {
            return;
        }

        var defined = parser.Layout.State<MarsMacros>().defined;
        if (!defined.TryGetValue(known.Name, out var overloads))
        {
            defined[known.Name] = overloads = [];
            parser.Macros.Set(known.Name, (caller, call) => Call(caller, call, overloads));
        }

        var words = MarsWords.In(body, parser.Scanner.Dialect).ToList();
        var labels = words.Where(label => !char.IsDigit(label.Text[0]) && label.End < body.End && parser.Scanner.Text[label.End] == ':').Select(label =>
            label.Text);
        overloads.Add(new Macro(known.Name, parameters.ConvertAll(parameter => parameter.Text), body.Text,
            words.ToDictionary(at => at.Start - body.Start, at => at.Text), [.. labels]));
    }

    private static void Call(SourceParser parser, SourceSpan call, List<Macro> overloads)
    {
        // Of two that are alike the first holds, so that a file of macros may be included twice.
        var (arguments, name) = (ReadList(parser), call.Text);
        var fitting = overloads.FindAll(macro => macro.Parameters.Count == arguments.Count);
        if ((fitting.Find(macro => macro.Name == name) ?? fitting.FirstOrDefault()) is not { } chosen)
        {
            var counts = string.Join(" or ", overloads.Select(macro => Numerals.Decimal(macro.Parameters.Count)).Distinct());
            parser.Diagnostics.Report(Rules.Syntax, call, $"the macro {name} takes {counts} argument{(counts == "1" ? "" : "s")}, not {arguments.Count}");
            parser.DefineLabel();
            parser.Layout.AddUnknown(call);
            return;
        }

        var suffix = "_M" + Numerals.Decimal(parser.Expansions);
        parser.Expand(chosen.Body, call, (_, at) =>
            !chosen.Words.TryGetValue(at, out var word) ? null
            : chosen.Parameters.IndexOf(word) is >= 0 and var index ? (word.Length, arguments[index].Text)
            : chosen.Labels.Contains(word) ? (word.Length, word + suffix)
            : null);
    }

    /// <summary>Reads parameters or arguments, which may stand in brackets.</summary>
    private static List<SourceSpan> ReadList(SourceParser parser)
    {
        var scanner = parser.Scanner;
        scanner.SkipSpareCommas();
        var start = scanner.Position;
        var rest = scanner.ReadRest();
        scanner.Position = rest.Text is ['(', .., ')'] ? rest.Start + 1 : start;
        var (isBracketed, items) = (scanner.Position != start, parser.ReadMacroArguments());
        if (isBracketed && items.Count > 0 && items[items.Count - 1] is var last)
        {
            items[items.Count - 1] = last with { Length = Math.Max(0, last.Length - 1) };
        }

        return items.FindAll(item => item.Length > 0);
    }

    /// <param name="Name">Its name, in the letter case of its definition.</param>
    /// <param name="Parameters">The names of its parameters.</param>
    /// <param name="Body">Its text.</param>
    /// <param name="Words">The words of the text, by their offsets.</param>
    /// <param name="Labels">The labels that the text defines.</param>
    private sealed record Macro(string Name, List<string> Parameters, string Body, Dictionary<int, string> Words, HashSet<string> Labels);
}

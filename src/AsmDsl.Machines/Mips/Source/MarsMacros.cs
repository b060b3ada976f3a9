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
    public static bool EndsAsGnuMacro(Scanner scanner)
    {
        var rest = new SourceSpan(scanner.Source, scanner.Position, scanner.Text.Length - scanner.Position);
        foreach (var span in MarsWords.In(rest, scanner.Dialect))
        {
            var word = span.Text.ToUpperInvariant();
            if (word is ".ENDM" or ".END_MACRO")
            {
                return word == ".ENDM";
            }
        }

        return false;
    }

    public static void Define(SourceParser parser, SourceSpan word)
    {
        var name = parser.Require(Name);
        var parameters = ReadList(parser);
        if (parameters.Find(parameter => parameter.Text is not ['%' or '$', _, ..]) is { Origin: not null } bad)
        {
            parser.Diagnostics.Report(Rules.Syntax, bad, $"a macro's parameter starts with %; write %{bad.Text}");
        }

        var block = parser.ReadBlock(word, inner => inner.Equals(".macro", StringComparison.OrdinalIgnoreCase), End);
        if (block is not { Body: var body } || name is not { } known)
        {
            return;
        }

        var defined = parser.Layout.State<MarsMacros>().defined;
        if (!defined.TryGetValue(known.Name, out var overloads))
        {
            defined[known.Name] = overloads = [];
            parser.Macros.Set(known.Name, (caller, call) => Call(caller, call, overloads));
        }

        var macro = new Macro(known.Name, parameters.ConvertAll(parameter => parameter.Text), body.Text, Words: [], Labels: []);
        foreach (var span in MarsWords.In(body, parser.Scanner.Dialect))
        {
            macro.Words[span.Start - body.Start] = span.Text;
            if (IsLabel(span))
            {
                macro.Labels.Add(span.Text);
            }
        }

        overloads.Add(macro);

        bool IsLabel(SourceSpan span)
        {
            var hasColon = span.End < body.End && parser.Scanner.Text[span.End] == ':';
            return hasColon && !char.IsDigit(span.Text[0]);
        }
    }

    private static void Call(SourceParser parser, SourceSpan call, List<Macro> overloads)
    {
        var arguments = ReadList(parser);
        var name = call.Text;

        // Of two that are alike the first holds, so that a file of macros may be included twice.
        var fitting = overloads.FindAll(macro => macro.Parameters.Count == arguments.Count);
        if ((fitting.Find(macro => macro.Name == name) ?? fitting.FirstOrDefault()) is not { } chosen)
        {
            var counts = string.Join(" or ", overloads.Select(macro => Numerals.Decimal(macro.Parameters.Count)).Distinct());
            var noun = counts == "1" ? "argument" : "arguments";
            parser.Diagnostics.Report(Rules.Syntax, call, $"the macro {name} takes {counts} {noun}, not {arguments.Count}");
            parser.DefineLabel();
            parser.Layout.AddUnknown(call);
            return;
        }

        var suffix = "_M" + Numerals.Decimal(parser.Expansions);
        parser.Expand(chosen.Body, call, (_, at) => chosen.Words.TryGetValue(at, out var word) ? Replace(word) : null);

        (int Length, string Text)? Replace(string word)
        {
            if (chosen.Parameters.IndexOf(word) is >= 0 and var index)
            {
                return (word.Length, arguments[index].Text);
            }

            return chosen.Labels.Contains(word) ? (word.Length, word + suffix) : null;
        }
    }

    /// <summary>Reads parameters or arguments, which may stand in brackets.</summary>
    private static List<SourceSpan> ReadList(SourceParser parser)
    {
        var scanner = parser.Scanner;
        scanner.SkipSpareCommas();
        var start = scanner.Position;
        var rest = scanner.ReadRest();
        var isBracketed = rest.Text is ['(', .., ')'];
        scanner.Position = isBracketed ? rest.Start + 1 : start;
        var items = parser.ReadMacroArguments();
        if (isBracketed && items.Count > 0)
        {
            // The closing bracket was read as the end of the last item.
            var last = items[items.Count - 1];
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

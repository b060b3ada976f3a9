using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>One call of a macro: substitutes its parameters, makes its <c>$</c> labels unique, and carries out SET, IF and WHILE.</summary>
internal sealed class SicMacroExpander(SourceParser parser, SourceSpan call, string[] lines, Dictionary<string, string> values)
{
    private const int MostLines = 250_000, LongestValue = 10_000;

    private static readonly string[] Comparisons = ["EQ", "NE", "LT", "LE", "GT", "GE"];

    private readonly HashSet<string> labels = [.. lines.Where(line => line[0] == '$').Select(line => NameAt(line, 1))];
    private readonly string[] keywords = Array.ConvertAll(lines, KeywordOf);
    private readonly Budget budget = parser.Layout.State<Budget>();
    private readonly StringBuilder text = new();
    private Problem? problem;

    public static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c == '_';

    public void Expand()
    {
        var loops = new Stack<int>();
        for (var at = 0; at < lines.Length && problem is null; at++)
        {
            switch (keywords[at])
            {
                case "SET":
                    values[Words(lines[at])[0].Substring(1)] = Evaluate(After(lines[at], "SET").Split(' ', '\t')[0]);
                    break;
                case "IF":
                    var otherwise = Skip(at, "IF", "ENDIF", "ELSE");
                    at = Holds(After(lines[at], "IF")) ? at : otherwise;
                    break;
                case "ELSE":
                    at = Skip(at, "IF", "ENDIF");
                    break;
                case "WHILE" when Skip(at, "WHILE", "ENDW") is var end && !Holds(After(lines[at], "WHILE")):
                    at = end;
                    break;
                case "WHILE":
                    loops.Push(at);
                    break;
                case "ENDW":
                    at = loops.Count > 0 ? loops.Pop() - 1 : Fail("ENDW has no WHILE before it");
                    break;
                case "MACRO":
                    // An inner definition keeps its conditions and labels for its own calls.
                    for (var last = Skip(at, "MACRO", "MEND"); at <= last && problem is null; at++)
                    {
                        text.Append(Substitute(lines[at], renamesLabels: false)).Append('\n');
                    }

                    at--;
                    break;
                case "ENDIF" or ".":
                    break;
                default:
                    text.Append(Substitute(lines[at], renamesLabels: true)).Append('\n');
                    break;
            }

            if (++budget.Lines > MostLines || text.Length > Limits.ExpandedCharacters)
            {
                problem = new Problem(Rules.LimitExceeded, $"macros have gone through more than {MostLines} lines; does a WHILE never end?");
                parser.Layout.HasEnded = true;
            }
        }

        if (problem is null)
        {
            parser.Expand(text.ToString(), call, (_, _) => null);
            return;
        }

        parser.Diagnostics.Report(problem, call);
        parser.Layout.Module.IsIncomplete = parser.Layout.Module.IsCutShort = true;
    }

    private static string[] Words(string line) => line.Split([' ', '\t', '('], StringSplitOptions.RemoveEmptyEntries);

    private static string NameAt(string line, int start) => new([.. line.Skip(start).TakeWhile(IsNamePart)]);

    private static string After(string line, string keyword)
    {
        var rest = keyword == "SET" ? line.TrimStart().Substring(Words(line)[0].Length) : line;
        return rest.Substring(rest.IndexOf(keyword, StringComparison.OrdinalIgnoreCase) + keyword.Length).Trim();
    }

    /// <summary>The members of a value such as <c>(00,03,04)</c>. Any other value is a list of itself, or of nothing.</summary>
    private static string[] Items(string value) => value is ['(', .., ')'] ? value.Substring(1, value.Length - 2).Split(',') : value.Length == 0 ? [] : [value];

    /// <summary>The word that says what a line is to the macro processor, in upper case.</summary>
    private static string KeywordOf(string line) => Array.ConvertAll(Words(line), word => word.ToUpperInvariant()) switch
    {
        [] or [['.', ..], ..] => ".",
        [['&', _, ..], "SET", ..] => "SET",
        [_, "MACRO", ..] when !Scanner.IsBlank(line[0]) => "MACRO",
        [_, "MEND", ..] when !Scanner.IsBlank(line[0]) => "MEND",
        [var first and not "SET", ..] => first,
        _ => string.Empty,
    };

    /// <summary>The line that closes, or divides, the block that opens at a line.</summary>
    private int Skip(int at, string opener, string closer, string? divider = null)
    {
        for (var (line, depth) = (at + 1, 0); line < lines.Length; line++)
        {
            budget.Lines++;
            var keyword = keywords[line];
            if (depth == 0 && (keyword == closer || keyword == divider))
            {
                return line;
            }

            depth += keyword == opener ? 1 : keyword == closer ? -1 : 0;
        }

        return Fail($"{opener} has no {closer} to close it");
    }

    private int Fail(string message)
    {
        problem ??= new Problem(Rules.Syntax, $"in the macro {call.Text}, {message}");
        return lines.Length;
    }

    private bool Holds(string written)
    {
        var (depth, length) = (0, 0);
        for (; length < written.Length && (length == 0 || depth > 0); length++)
        {
            depth += written[length] == '(' ? 1 : written[length] == ')' ? -1 : 0;
        }

        var words = length > 2 && depth == 0 ? written.Substring(1, length - 2).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) : [];
        var (any, all) = (false, true);
        for (var i = 0; i + 2 < words.Length && Comparisons.Contains(words[i + 1].ToUpperInvariant()); i += 4)
        {
            all &= Compare(Evaluate(words[i]), words[i + 1].ToUpperInvariant(), Evaluate(words[i + 2]));
            switch (i + 3 < words.Length ? words[i + 3].ToUpperInvariant() : null)
            {
                case null:
                    return any || all;
                case "OR":
                    (any, all) = (any || all, true);
                    break;
                case not "AND":
                    i = words.Length;
                    break;
            }
        }

        Fail($"'{written}' is no condition; write one such as (&COUNT LE 3) or (&NAME NE '')");
        return false;
    }

    private bool Compare(string left, string comparison, string right)
    {
        var order = NumberOf(left) is { } a && NumberOf(right) is { } b ? a.CompareTo(b) : string.CompareOrdinal(left, right);
        return comparison switch { "EQ" => order == 0, "NE" => order != 0, "LT" => order < 0, "LE" => order <= 0, "GT" => order > 0, _ => order >= 0 };
    }

    /// <summary>The number that some text works out to, or else the text without its quotes. A variable that has not been set is 0.</summary>
    private string Evaluate(string written)
    {
        var value = Substitute(written, renamesLabels: true, unset: "0");
        if (value.Length > LongestValue)
        {
            Fail($"a value has grown to more than {LongestValue} characters");
        }

        return value is ['\'', .., '\''] ? value.Substring(1, value.Length - 2) : NumberOf(value) is { } number ? Numerals.Decimal(number) : value;
    }

    private long? NumberOf(string value)
    {
        var scanner = new Scanner(parser.Scanner.Dialect, new SourceText(string.Empty, value));
        return ExpressionReader.Read(scanner) is NumberExpr number && scanner.Position == value.Length ? number.Value : null;
    }

    private string Substitute(string line, bool renamesLabels, string? unset = null)
    {
        const string Count = "%NITEMS(&";
        var result = new StringBuilder();
        for (var i = 0; i < line.Length && result.Length <= Limits.ExpandedCharacters;)
        {
            var counts = string.Compare(line, i, Count, 0, Count.Length, StringComparison.OrdinalIgnoreCase) == 0;
            var name = counts ? NameAt(line, i + Count.Length) : line[i] is '&' or '$' ? NameAt(line, i + 1) : string.Empty;
            var value = values.TryGetValue(name, out var known) ? known : unset;
            if (name.Length == 0 || (line[i] == '$' ? !renamesLabels || !labels.Contains(name) : value is null))
            {
                result.Append(line[i++]);
            }
            else if (counts || line[i] == '$')
            {
                result.Append(counts ? Numerals.Decimal(Items(value!).Length) : $"{name}${Numerals.Decimal(parser.Expansions + 1)}");
                i += name.Length + (counts ? Count.Length + 1 : 1);
            }
            else
            {
                i += name.Length + 1;
                result.Append(Subscript(line, ref i, value!));

                // An arrow joins a parameter to the text after it.
                i += string.CompareOrdinal(line, i, "->", 0, 2) == 0 ? 2 : i < line.Length && line[i] == '\u2192' ? 1 : 0;
            }
        }

        return result.ToString();
    }

    /// <summary>The member of a list that a number in square brackets picks, counted from 1, or else the whole value.</summary>
    private string Subscript(string line, ref int at, string value)
    {
        if (at >= line.Length || line[at] != '[' || line.IndexOfAny(['[', ']'], at + 1) is not (> 0 and var close) || line[close] != ']')
        {
            return value;
        }

        var (index, items) = (NumberOf(Evaluate(line.Substring(at + 1, close - at - 1))), Items(value));
        at = close + 1;
        return index >= 1 && index <= items.Length ? items[index.Value - 1] : string.Empty;
    }

    /// <summary>The work that all the macro calls of a file have done.</summary>
    private sealed class Budget
    {
        public int Lines { get; set; }
    }
}

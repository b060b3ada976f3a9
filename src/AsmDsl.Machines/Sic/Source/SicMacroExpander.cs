using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>One call of a macro: carries out SET, IF and WHILE, and hands the lines that result to the parser.</summary>
/// <remarks>Each step returns the number of the line to go on with. The first problem ends the call, and nothing is assembled.</remarks>
internal sealed class SicMacroExpander
{
    private const int MostLines = 250_000;
    private const string Comment = ".";

    private readonly SourceParser parser;
    private readonly SourceSpan call;
    private readonly string[] lines;
    private readonly string[] keywords;
    private readonly SicMacroValues values;
    private readonly Budget budget;
    private readonly Stack<int> loops = new();
    private readonly StringBuilder text = new();
    private Problem? problem;

    public SicMacroExpander(SourceParser parser, SourceSpan call, string[] lines, Dictionary<string, string> arguments)
    {
        this.parser = parser;
        this.call = call;
        this.lines = lines;
        keywords = Array.ConvertAll(lines, KeywordOf);
        values = new SicMacroValues(parser, lines, arguments, message => Fail(message));
        budget = parser.Layout.State<Budget>();
    }

    public void Expand()
    {
        var at = 0;
        while (at < lines.Length && problem is null)
        {
            at = Step(at);
            budget.Lines++;
            if (budget.Lines > MostLines || text.Length > Limits.ExpandedCharacters)
            {
                problem = new Problem(
                    Rules.LimitExceeded, $"macros have gone through more than {MostLines} lines; does a WHILE never end?");
                parser.Layout.HasEnded = true;
            }
        }

        if (problem is null)
        {
            parser.Expand(text.ToString(), call, (_, _) => null);
            return;
        }

        parser.Diagnostics.Report(problem, call);
        parser.Layout.Module.IsIncomplete = true;
        parser.Layout.Module.IsCutShort = true;
    }

    private static string[] Words(string line) => line.Split([' ', '\t', '('], StringSplitOptions.RemoveEmptyEntries);

    private static string After(string line, string keyword) =>
        line.Substring(line.IndexOf(keyword, StringComparison.OrdinalIgnoreCase) + keyword.Length).Trim();

    /// <summary>The word that says what a line is to the macro processor, in upper case.</summary>
    private static string KeywordOf(string line) => Array.ConvertAll(Words(line), word => word.ToUpperInvariant()) switch
    {
        [] or [['.', ..], ..] => Comment,
        [['&', _, ..], "SET", ..] => "SET",
        [_, "MACRO", ..] when !Scanner.IsBlank(line[0]) => "MACRO",
        [_, "MEND", ..] when !Scanner.IsBlank(line[0]) => "MEND",
        [var first and not "SET", ..] => first,
        _ => string.Empty,
    };

    private int Step(int at) => keywords[at] switch
    {
        "SET" => Set(at),
        "IF" => If(at),
        "ELSE" => FindEnd(at, "IF", "ENDIF") + 1,
        "WHILE" => While(at),
        "ENDW" => loops.Count > 0 ? loops.Pop() : Fail("ENDW has no WHILE before it"),
        "MACRO" => CopyDefinition(at),
        "ENDIF" or Comment => at + 1,
        _ => Copy(at, renamesLabels: true),
    };

    private int Set(int at)
    {
        var variable = Words(lines[at])[0];
        var rest = lines[at].TrimStart().Substring(variable.Length);
        var operand = After(rest, "SET").Split(' ', '\t')[0];
        values.Set(variable.Substring(1), operand);
        return at + 1;
    }

    private int If(int at)
    {
        var otherwise = FindEnd(at, "IF", "ENDIF", divider: "ELSE");
        return Holds(After(lines[at], "IF")) ? at + 1 : otherwise + 1;
    }

    private int While(int at)
    {
        var end = FindEnd(at, "WHILE", "ENDW");
        if (!Holds(After(lines[at], "WHILE")))
        {
            return end + 1;
        }

        loops.Push(at);
        return at + 1;
    }

    // An inner definition keeps its conditions and labels for its own calls.
    private int CopyDefinition(int at)
    {
        var last = FindEnd(at, "MACRO", "MEND");
        while (at <= last && problem is null)
        {
            at = Copy(at, renamesLabels: false);
        }

        return at;
    }

    private int Copy(int at, bool renamesLabels)
    {
        text.Append(values.Substitute(lines[at], renamesLabels)).Append('\n');
        return at + 1;
    }

    /// <summary>The line that closes, or divides, the block that opens at a line.</summary>
    private int FindEnd(int at, string opener, string closer, string? divider = null)
    {
        var depth = 0;
        for (var line = at + 1; line < lines.Length; line++)
        {
            budget.Lines++;
            var keyword = keywords[line];
            if (depth == 0 && (keyword == closer || keyword == divider))
            {
                return line;
            }

            if (keyword == opener)
            {
                depth++;
            }
            else if (keyword == closer)
            {
                depth--;
            }
        }

        return Fail($"{opener} has no {closer} to close it");
    }

    private bool Holds(string written)
    {
        if (SicMacroCondition.Evaluate(written, values) is { } holds)
        {
            return holds;
        }

        Fail($"'{written}' is no condition; write one such as (&COUNT LE 3) or (&NAME NE '')");
        return false;
    }

    private int Fail(string message)
    {
        problem ??= new Problem(Rules.Syntax, $"in the macro {call.Text}, {message}");
        return lines.Length;
    }

    /// <summary>The work that all the macro calls of a file have done.</summary>
    private sealed class Budget
    {
        public int Lines { get; set; }
    }
}

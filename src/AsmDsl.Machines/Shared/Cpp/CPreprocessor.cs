using System.Text.RegularExpressions;
using AsmDsl.Diagnostics;
using AsmDsl.Machines.Shared.M4;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Cpp;

/// <summary>The C preprocessor, as gcc runs it before the assembler.</summary>
/// <remarks>
/// It works a line at a time. Comments are copied as they are, because annotations live in them, and so is any line with a <c>#</c> that
/// starts no directive, which the assembler takes for a comment. Only the first error is reported, and it ends the reading.
/// </remarks>
internal sealed class CPreprocessor(Func<string, string, SourceText?> resolve, DiagnosticBag diagnostics, CancellationToken cancellation)
{
    // A directive with its continued lines; or else a comment, a line end, or the code up to one of those.
    private static readonly Regex Piece = new(
        """
        (?<![^\r\n])[ \t]*\#[ \t]*(?<directive>\w*)(?<rest>(?:/\*[\s\S]*?(?:\*/|\z)|\\\r?\n|[^\r\n])*)
        | /\*[\s\S]*?(?:\*/|\z) | ![^\r\n]* | [\r\n]+
        | (?<code>(?:"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])'|/(?!\*)|[^!/\r\n])+)
        """,
        RegexOptions.IgnorePatternWhitespace);

    private static readonly Regex Noise = new(@"(?<kept>""(?:\\.|[^""\\])*"")|/\*[\s\S]*?(?:\*/|\z)|//.*|\\\r?\n");
    private static readonly Regex DefinedTest = new(@"\bdefined\s*(?:\(\s*(?<name>\w+)\s*\)|(?<name>\w+))");

    private readonly CMacros macros = new();
    private readonly M4Output output = new();
    private readonly Stack<Condition> conditions = new();
    private long characters;
    private bool hasFailed;

    private bool IsReading => conditions.Count == 0 || conditions.Peek().IsReading;

    /// <summary>Whether a line starts with <c>#define</c>, or in a <c>.S</c> file with some other directive.</summary>
    public static bool IsNeededBy(SourceText source)
    {
        var text = source.Text;
        string[] openings = source.Path.EndsWith(".S", StringComparison.Ordinal) ? ["#define", "#include", "#if"] : ["#define"];
        return text.IndexOf('#') >= 0 && Array.Exists(openings, opening => StartsLine(text, opening));
    }

    /// <summary>Whether a word is the first thing on some line.</summary>
    public static bool StartsLine(string text, string word)
    {
        for (var at = text.IndexOf(word, StringComparison.Ordinal); at >= 0; at = text.IndexOf(word, at + 1, StringComparison.Ordinal))
        {
            var before = at - 1;
            while (before >= 0 && text[before] is ' ' or '\t')
            {
                before--;
            }

            if (before < 0 || text[before] is '\n' or '\r')
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Expands a file. After an error it gives no text, so that the assembler does not report the same mistake again.</summary>
    public static SourceText Run(
        SourceText source, Func<string, string, SourceText?> resolve, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        var cpp = new CPreprocessor(resolve, diagnostics, cancellation);
        cpp.macros.Define("__ASSEMBLER__ 1");
        cpp.Read(source, depth: 0);
        if (cpp.conditions.Count > 0)
        {
            cpp.Fail(cpp.conditions.Peek().Span, "this condition has no #endif");
        }

        return cpp.hasFailed ? new SourceText(source.Path, string.Empty) : cpp.output.Build(source.Path);
    }

    private void Read(SourceText file, int depth)
    {
        for (var piece = Piece.Match(file.Text); piece.Success && !hasFailed; piece = piece.NextMatch())
        {
            cancellation.ThrowIfCancellationRequested();
            var span = new SourceSpan(file, piece.Index, piece.Length);
            Spend(piece.Length, span);
            var rest = Noise.Replace(piece.Groups["rest"].Value, noise => noise.Groups["kept"].Success ? noise.Value : " ").Trim();
            var isDirective = piece.Groups["directive"].Success && Obey(piece.Groups["directive"].Value, rest, span, depth);
            if (isDirective || !IsReading)
            {
                continue;
            }

            if (piece.Groups["code"].Success)
            {
                ExpandCode(span);
            }
            else
            {
                output.Write(piece.Value, span, isCopy: true);
            }
        }
    }

    private void ExpandCode(SourceSpan code)
    {
        var tokens = CMacros.Split(code.Text);
        var start = code.Start;
        for (var position = 0; position < tokens.Count && !hasFailed;)
        {
            var first = position;
            var text = macros.ExpandAt(tokens, ref position);
            var span = code with { Start = start, Length = tokens.GetRange(first, position - first).Sum(token => token.Length) };
            start = span.End;
            Spend(text.Length, span);
            if (text.Length > 0)
            {
                output.Write(text, span, isCopy: position == first + 1 && text == tokens[first]);
            }
        }
    }

    /// <summary>Carries out a directive, or returns false if there is none of that name.</summary>
    private bool Obey(string directive, string rest, SourceSpan span, int depth)
    {
        switch (directive)
        {
            case "if" or "ifdef" or "ifndef":
                var isTaken = IsReading && Holds(directive, rest, span);
                conditions.Push(new Condition(span, isTaken, IsSettled: isTaken || !IsReading));
                return true;
            case "elif" or "else" or "endif" when conditions.Count == 0:
                Fail(span, $"this #{directive} has no #if");
                return true;
            case "elif" or "else":
                var earlier = conditions.Pop();
                var isNext = !earlier.IsSettled && (directive == "else" || Holds(directive, rest, span));
                conditions.Push(earlier with { IsReading = isNext, IsSettled = earlier.IsSettled || isNext });
                return true;
            case "endif":
                conditions.Pop();
                return true;
            case var _ when !IsReading:
                return true;
            case "define":
                if (!macros.Define(rest))
                {
                    Fail(span, "write #define NAME text, or #define NAME(a, b) text");
                }

                return true;
            case "undef":
                macros.Undefine(rest);
                return true;
            case "include":
                Include(rest, span, depth);
                return true;
            case "error":
                Fail(span, "#error " + rest);
                return true;
            default:
                return false;
        }
    }

    private bool Holds(string directive, string test, SourceSpan span)
    {
        if (directive is "ifdef" or "ifndef")
        {
            return macros.IsDefined(test) == (directive == "ifdef");
        }

        var answered = DefinedTest.Replace(test, use => macros.IsDefined(use.Groups["name"].Value) ? "1" : "0");
        var expanded = macros.Expand(CMacros.Split(answered));
        Spend(expanded.Length, span);

        // A name that is no macro counts as zero.
        var numbers = string.Concat(CMacros.Split(expanded).Select(token => CMacros.IsName(token) ? "0" : token));
        var value = M4Arithmetic.Evaluate(numbers, out var problem);
        if (value is null)
        {
            Fail(span, $"cannot work out this #{directive}: {problem}", Rules.BadExpression);
        }

        return value is not (null or 0);
    }

    /// <summary>There are no system headers, so a name in angle brackets is passed over.</summary>
    private void Include(string operand, SourceSpan span, int depth)
    {
        if (operand is not ['"', _, .., '"'])
        {
            return;
        }

        var name = operand.Trim('"');
        if (depth == Limits.ExpansionDepth)
        {
            Fail(span, $"includes nest more than {Limits.ExpansionDepth} deep; does one include itself?", Rules.LimitExceeded);
        }
        else if (resolve(name, span.Location.Path) is { } file)
        {
            Read(file, depth + 1);
        }
        else
        {
            var message = $"cannot find '{name}' to include; put it beside this file, and in a C# project list it under AdditionalFiles";
            Fail(span, message, Rules.MissingInclude);
        }
    }

    /// <summary>Counts text against the limit, and reports any mistake that making it has met.</summary>
    private void Spend(int length, SourceSpan span)
    {
        characters += length;
        if (macros.Mistake is { } mistake)
        {
            Fail(span, mistake);
        }
        else if (characters > Limits.ExpandedCharacters)
        {
            Fail(span, $"the preprocessor went past {Limits.ExpandedCharacters >> 20} million characters", Rules.LimitExceeded);
        }
    }

    private void Fail(SourceSpan span, string message, Rule? rule = null)
    {
        if (!hasFailed)
        {
            diagnostics.Report(rule ?? Rules.Syntax, span, message);
        }

        hasFailed = true;
    }

    /// <summary>An open <c>#if</c>. Once it is settled, none of its later branches is read.</summary>
    private sealed record Condition(SourceSpan Span, bool IsReading, bool IsSettled);
}

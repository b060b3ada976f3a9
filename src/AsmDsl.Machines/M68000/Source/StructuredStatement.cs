using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Reads one structured statement a word at a time, and collects the instructions that it stands for.</summary>
internal sealed class StructuredStatement(SourceParser parser, SourceSpan keyword)
{
    private static readonly Dictionary<string, string> Mirrored = new()
    {
        ["GT"] = "LT",
        ["LT"] = "GT",
        ["GE"] = "LE",
        ["LE"] = "GE",
        ["HI"] = "CS",
        ["CS"] = "HI",
        ["CC"] = "LS",
        ["LS"] = "CC",
    };

    private readonly ExpandedText.Builder text = new(parser.Scanner.Source.Path);
    private bool hasFailed;

    public SourceSpan Keyword => keyword;

    /// <summary>The size written after the last keyword, with its dot, or nothing.</summary>
    public string Suffix { get; private set; } = SuffixOf(keyword.Text);

    public bool IsAtEnd => parser.Scanner.AtEnd || Peek().StartsWith("*", StringComparison.Ordinal);

    /// <summary>Takes the next word if it is a keyword, with any size.</summary>
    public bool Try(string word)
    {
        var next = Peek();
        var found = next.Equals(word + SuffixOf(next), StringComparison.OrdinalIgnoreCase);
        if (found)
        {
            Suffix = SuffixOf(Next().Text);
        }

        return found;
    }

    public void Require(string word)
    {
        if (!Try(word))
        {
            Fail(Next(), $"expected {word} here, with a blank on each side of every word");
        }
    }

    /// <summary>Takes the THEN or DO that ends a statement. EASy68K does without it, with a warning.</summary>
    public void RequireLast(string word)
    {
        if (parser.Scanner.Dialect is not EasyDialect || !IsAtEnd)
        {
            Require(word);
            return;
        }

        Suffix = string.Empty;
        parser.Diagnostics.Report(Rules.MisleadingSource, keyword, $"this {keyword.Text} has no {word}; put one at its end");
    }

    public SourceSpan ReadOperand()
    {
        var operand = Next();
        if (operand.Length == 0)
        {
            Fail(operand, "expected an operand, but the statement ends");
        }

        return operand;
    }

    /// <summary>
    /// Reads <c>&lt;cc&gt;</c> or <c>a &lt;cc&gt; b</c>: the comparison to make first, if any, and the condition code that then holds.
    /// </summary>
    public (object[] Comparison, int Code) ReadCondition()
    {
        var size = Suffix;
        if (Peek().StartsWith("<", StringComparison.Ordinal))
        {
            return ([], ReadCode(mirror: false));
        }

        var left = ReadOperand();
        var start = parser.Scanner.Position;
        Next();
        var right = Next();
        parser.Scanner.Position = start;

        // CMP wants an immediate first and a register second. Two (An)+ operands are compared in the order written.
        var onlyRightIsRegister = MotorolaDialect.IsRegister(right.Text) && !MotorolaDialect.IsRegister(left.Text);
        var swaps = left.Text is ['#', ..] || onlyRightIsRegister;
        var keepsOrder = swaps || (left.Text is [.., ')', '+'] && right.Text is [.., ')', '+']);
        var code = ReadCode(mirror: swaps);
        ReadOperand();
        return ([$" CMP{size} ", keepsOrder ? left : right, ",", keepsOrder ? right : left, "\n"], code);
    }

    /// <summary>Adds text, in which the spans are operands that keep their places in the source.</summary>
    public void Emit(params object[] pieces)
    {
        foreach (var piece in pieces)
        {
            if (piece is SourceSpan span)
            {
                text.Copy(span);
            }
            else
            {
                text.Insert((string)piece, keyword);
            }
        }
    }

    public void Fail(SourceSpan where, string message)
    {
        if (!hasFailed)
        {
            parser.Diagnostics.Report(Rules.Syntax, where, message);
        }

        hasFailed = true;
        parser.Layout.Module.IsIncomplete = true;
        parser.Layout.Module.IsCutShort = true;
    }

    public void Finish()
    {
        if (!hasFailed)
        {
            parser.Insert(text.Build(), keyword);
        }
    }

    private static string SuffixOf(string word) => word is [.., '.', _] ? word.Substring(word.Length - 2) : string.Empty;

    private SourceSpan Next() => MotorolaWords.Read(parser.Scanner, endsAtComma: false);

    private string Peek()
    {
        var start = parser.Scanner.Position;
        var word = Next().Text;
        parser.Scanner.Position = start;
        return word;
    }

    private int ReadCode(bool mirror)
    {
        var word = Next();
        var name = word.Text.ToUpperInvariant() switch
        {
            "<HS>" => "CC",
            "<LO>" => "CS",
            ['<', .., '>'] and var bracketed => bracketed.Substring(1, bracketed.Length - 2),
            _ => string.Empty,
        };
        name = mirror && Mirrored.TryGetValue(name, out var mirrored) ? mirrored : name;
        var code = Array.FindIndex(M68000Control.Conditions, condition => condition.Name == name);
        if (code < 0)
        {
            Fail(word, "expected a condition such as <EQ> or <LT>, with a blank on each side; for conditional assembly use IFNE or IFEQ");
        }

        return Math.Max(code, 0);
    }
}

using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>Reads the JSON of a <c>.prg</c> file, keeping integers of any size and the place of each.</summary>
internal sealed class Hram0PrgReader(Dialect dialect, SourceText source, DiagnosticBag diagnostics)
{
    private readonly Scanner scanner = new(dialect, source);

    /// <summary>The two arrays, or null once the damage has been reported.</summary>
    public (Argument[] Code, Argument[] Data)? Read()
    {
        if (!Require("{"))
        {
            return null;
        }

        Argument[]? code = null, data = null;
        do
        {
            var isCode = code is null && Take("\"code\"");
            if (!(isCode || (data is null && Take("\"data\"")) || Fail("\"code\" or \"data\", once each")) || !Require(":") || ReadArray() is not { } words)
            {
                return null;
            }

            (code, data) = isCode ? (words, data) : (code, words);
        }
        while (Take(","));

        return (code is not null || Fail("\"code\"")) && Require("}") && (SkipSpace() == source.Text.Length || Fail("the end of the file")) ? (code!, data ?? []) : null;
    }

    private Argument[]? ReadArray()
    {
        if (!Require("["))
        {
            return null;
        }

        var words = new List<Argument>();
        while (!Take("]"))
        {
            if (words.Count > 0 && !Take(",") && !Fail("',' or ']'"))
            {
                return null;
            }

            var (start, isNegative) = (SkipSpace(), Take("-"));
            if (Literals.ReadDigits(scanner, 0, 10) is not { } magnitude)
            {
                Fail("an integer");
                return null;
            }

            words.Add(new Argument(isNegative ? UnaryExpr.Of(ExprFunction.Negate, magnitude) : magnitude, scanner.SpanFrom(start)));
        }

        return [.. words];
    }

    private int SkipSpace()
    {
        while (scanner.Position < source.Text.Length && char.IsWhiteSpace(scanner.Current))
        {
            scanner.Position++;
        }

        return scanner.Position;
    }

    private bool Take(string text)
    {
        SkipSpace();
        var isThere = scanner.LooksAt(text);
        scanner.Position += isThere ? text.Length : 0;
        return isThere;
    }

    private bool Require(string text) => Take(text) || Fail($"'{text}'");

    private bool Fail(string expected)
    {
        var found = new SourceSpan(source, SkipSpace(), Math.Min(1, source.Text.Length - scanner.Position));
        diagnostics.Report(Rules.DamagedObject, found, $"expected {expected}, but {(found.Length == 0 ? "the file ends" : $"found '{found.Text}'")}");
        return false;
    }
}

using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>Reads the JSON of a <c>.prg</c> file, keeping integers of any size and the place of each.</summary>
internal sealed class Hram0PrgReader(Dialect dialect, SourceText source, DiagnosticBag diagnostics)
{
    private readonly Scanner scanner = new(dialect, source);
    private Argument[]? code;
    private Argument[]? data;

    /// <summary>The two arrays, or null once the damage has been reported. The data may be left out.</summary>
    public (Argument[] Code, Argument[] Data)? Read()
    {
        if (!Require("{"))
        {
            return null;
        }

        do
        {
            if (!ReadProperty())
            {
                return null;
            }
        }
        while (Take(","));

        if (code is null)
        {
            ReportExpected("\"code\"");
            return null;
        }

        if (!Require("}"))
        {
            return null;
        }

        if (SkipSpace() < source.Text.Length)
        {
            ReportExpected("the end of the file");
            return null;
        }

        return (code, data ?? []);
    }

    private bool ReadProperty()
    {
        if (code is null && Take("\"code\""))
        {
            code = ReadColonAndArray();
            return code is not null;
        }

        if (data is null && Take("\"data\""))
        {
            data = ReadColonAndArray();
            return data is not null;
        }

        ReportExpected("\"code\" or \"data\", once each");
        return false;
    }

    private Argument[]? ReadColonAndArray()
    {
        if (!Require(":") || !Require("["))
        {
            return null;
        }

        var words = new List<Argument>();
        while (!Take("]"))
        {
            if (words.Count > 0 && !Take(","))
            {
                ReportExpected("',' or ']'");
                return null;
            }

            var start = SkipSpace();
            var isNegative = Take("-");
            if (Literals.ReadDigits(scanner, 0, 10) is not { } magnitude)
            {
                ReportExpected("an integer");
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
        if (!scanner.LooksAt(text))
        {
            return false;
        }

        scanner.Position += text.Length;
        return true;
    }

    private bool Require(string text)
    {
        if (Take(text))
        {
            return true;
        }

        ReportExpected($"'{text}'");
        return false;
    }

    private void ReportExpected(string expected)
    {
        var position = SkipSpace();
        var found = new SourceSpan(source, position, Math.Min(1, source.Text.Length - position));
        var instead = found.Length == 0 ? "the file ends" : $"found '{found.Text}'";
        diagnostics.Report(Rules.DamagedObject, found, $"expected {expected}, but {instead}");
    }
}

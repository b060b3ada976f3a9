using AsmDsl.Text;

namespace AsmDsl.Diagnostics;

/// <summary>One mistake that several errors may come from. Errors with equal causes are shown as one.</summary>
/// <param name="Subject">What the errors have in common, such as a name.</param>
/// <param name="FewestErrors">How many errors it takes to believe in one mistake behind them.</param>
/// <param name="Place">Where the mistake is, if that is known.</param>
internal sealed record Cause(string Subject, int FewestErrors, SourceSpan? Place = null)
{
    private const int MostLinesListed = 5;

    /// <summary>The name that the place was meant to define, if the mistake is that it defines another.</summary>
    public string? Misspelt { get; init; }

    /// <summary>Whether the other errors only may come from the first, and are not the same mistake met again.</summary>
    public bool IsChain { get; init; }

    /// <summary>The one error that stands for several, which are in the order of the source.</summary>
    public AssemblyDiagnostic Summarize(IReadOnlyList<AssemblyDiagnostic> errors)
    {
        var first = errors[0];
        var path = Place?.Location.Path ?? first.Location.Path;
        var others = errors.Skip(1).Select(error => LineOf(error.Location, path)).Distinct().Take(MostLinesListed + 1).ToList();
        var listed = string.Join(", ", others.Take(MostLinesListed)) + (others.Count > MostLinesListed ? " and so on" : string.Empty);
        var number = Numerals.Decimal(errors.Count - 1);
        var plural = errors.Count > 2 ? "s" : string.Empty;
        var count = IsChain ? $"{number} other error{plural} that may follow from it" : $"{number} other use{plural}";
        var rest = $"{count}, at {(others.Count == 1 ? "line" : "lines")} {listed}";
        if (Place is not { } place)
        {
            return new AssemblyDiagnostic(first, first.Span, $"{first.Message} (and {rest})") { Fix = first.Fix };
        }

        var remark = Misspelt is null ? string.Empty : $"nothing uses '{place.Text}', so this may be meant as '{Misspelt}'; ";
        var message = $"{first.Message} ({remark}used at line {LineOf(first.Location, path)}, and {rest})";
        return new AssemblyDiagnostic(first, place, message) { Fix = first.Fix };
    }

    private static string LineOf(SourceLocation location, string path) =>
        Numerals.Decimal(location.Line) + (location.Path == path ? string.Empty : $" of {location.Path}");
}

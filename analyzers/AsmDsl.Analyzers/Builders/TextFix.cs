using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Analyzers.Builders;

/// <summary>A code fix as the analyzer has worked it out, which travels to the code fix provider in a diagnostic's properties.</summary>
/// <param name="Title">What it does, as a menu would say.</param>
/// <param name="Changes">The changes to the diagnostic's own file.</param>
internal sealed record TextFix(string Title, ImmutableArray<TextChange> Changes)
{
    public static TextFix? Of(Diagnostic diagnostic) => diagnostic.Properties.TryGetValue(nameof(Title), out var title) && title is not null
        ? new TextFix(title, [.. diagnostic.Properties.Remove(nameof(Title)).Select(entry => new TextChange(ReadSpan(entry.Key), entry.Value!))
            .OrderBy(change => change.Span)])
        : null;

    public ImmutableDictionary<string, string?> ToProperties() =>
        Changes.ToImmutableDictionary(change => FormattableString.Invariant($"{change.Span.Start} {change.Span.Length}"), change => change.NewText)
            .Add(nameof(Title), Title);

    private static TextSpan ReadSpan(string key)
    {
        var numbers = Array.ConvertAll(key.Split(' '), number => int.Parse(number, CultureInfo.InvariantCulture));
        return new TextSpan(numbers[0], numbers[1]);
    }
}

using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Analyzers.Builders;

/// <summary>A code fix as the analyzer has worked it out, which travels to the code fix provider in a diagnostic's properties.</summary>
/// <remarks>
/// One property holds the title. Each other one is a change: its key is the start and length, and its value the new text.
/// </remarks>
/// <param name="Title">What it does, as a menu would say.</param>
/// <param name="Changes">The changes to the diagnostic's own file.</param>
internal sealed record TextFix(string Title, ImmutableArray<TextChange> Changes)
{
    public static TextFix? Of(Diagnostic diagnostic)
    {
        if (!diagnostic.Properties.TryGetValue(nameof(Title), out var title) || title is null)
        {
            return null;
        }

        var changes = diagnostic.Properties.Remove(nameof(Title)).Select(entry => new TextChange(ReadSpan(entry.Key), entry.Value!));
        return new TextFix(title, [.. changes.OrderBy(change => change.Span)]);
    }

    public ImmutableDictionary<string, string?> ToProperties() =>
        Changes.ToImmutableDictionary(change => WriteSpan(change.Span), change => change.NewText).Add(nameof(Title), Title);

    /// <summary>The same fix for code that has moved by some characters.</summary>
    public TextFix Shift(int offset)
    {
        var moved = Changes.Select(change => new TextChange(new TextSpan(change.Span.Start + offset, change.Span.Length), change.NewText!));
        return this with { Changes = [.. moved] };
    }

    private static string WriteSpan(TextSpan span) => FormattableString.Invariant($"{span.Start} {span.Length}");

    private static TextSpan ReadSpan(string key)
    {
        var numbers = Array.ConvertAll(key.Split(' '), number => int.Parse(number, CultureInfo.InvariantCulture));
        return new TextSpan(numbers[0], numbers[1]);
    }
}

using System.Globalization;

namespace AsmDsl.Verification.Claims;

/// <summary>Writes values as C# would.</summary>
internal static class Wording
{
    public const string NoInput = "no input meets the precondition, so there is nothing to prove";

    public static string Of(IReadOnlyDictionary<string, object> input) =>
        input.Count == 0 ? "the empty input" : string.Join(", ", input.Select(entry => $"{entry.Key} = {Literal(entry.Value)}"));

    public static string Literal(object? value) => value switch
    {
        null => "null",
        bool truth => truth ? "true" : "false",
        char character => character is >= ' ' and <= '~' ? $"'{character}'" : FormattableString.Invariant($"'\\u{(int)character:X4}'"),
        string text => $"\"{text.Replace("\n", "\\n", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}

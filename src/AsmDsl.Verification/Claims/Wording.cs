using System.Globalization;
using System.Reflection;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Claims;

/// <summary>Writes values as C# would.</summary>
internal static class Wording
{
    public const string NoInput = "no input meets the precondition, so there is nothing to prove";

    public static string Of(IReadOnlyDictionary<string, object> input) =>
        input.Count == 0 ? "the empty input" : string.Join(", ", input.Select(entry => $"{entry.Key} = {Literal(entry.Value)}"));

    /// <summary>A member as the source names it. A lambda or local function goes by the method that it is in.</summary>
    public static string Of(MemberInfo member)
    {
        var type = member.DeclaringType!;
        while (type.Name.StartsWith('<') && type.DeclaringType is { } outer)
        {
            type = outer;
        }

        var name = member.Name.TrimStart('<').Split('>')[0].Replace("get_", string.Empty, StringComparison.Ordinal);
        return member is ConstructorInfo ? $"new {TrustedCode.ShortName(type)}" : $"{TrustedCode.ShortName(type)}.{name}";
    }

    public static string Literal(object? value) => value switch
    {
        null => "null",
        bool truth => truth ? "true" : "false",
        char character => character is >= ' ' and <= '~' ? $"'{character}'" : FormattableString.Invariant($"'\\u{(int)character:X4}'"),
        string text => $"\"{string.Concat(text.Select(InString))}\"",
        Array items => $"[{string.Join(", ", items.Cast<object?>().Select(Literal))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static string InString(char character) => character switch
    {
        '\n' => "\\n",
        '"' or '\\' => $"\\{character}",
        >= ' ' and <= '~' => character.ToString(),
        _ => FormattableString.Invariant($"\\u{(int)character:X4}"),
    };
}

using System.CommandLine;
using System.Globalization;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>Reads the numbers on a command line: decimal, or hex after <c>0x</c>, with any underscores between the digits.</summary>
internal static class OptionValues
{
    public static long? Number(ParseResult parsed, Option<string> option, long minimum, long maximum) =>
        parsed.GetValue(option) is { } text ? Number(option.Name, text, minimum, maximum) : null;

    public static long Number(string name, string text, long minimum, long maximum)
    {
        if (TryParse(text.Replace("_", string.Empty), out var value) && value >= minimum && value <= maximum)
        {
            return value;
        }

        var range = $"from {Numerals.Decimal(minimum)} to {Numerals.Decimal(maximum)}";
        throw new UsageException($"{name} takes a number {range}, in decimal or after 0x, not '{text}'");
    }

    private static bool TryParse(string digits, out long value) => digits is ['0', 'x' or 'X', .. var hex]
        ? long.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value)
        : long.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);
}

using System.Globalization;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>An IBCM file, with what has to be known about the whole of it before a line can be read.</summary>
internal sealed class IbcmSource : SourceText
{
    public const string HexExtension = ".ibcm";

    public IbcmSource(SourceText source, InstructionSet set)
        : base(source.Path, source.Text)
    {
        var lines = LineTexts()
            .Select(line => line.Trim())
            .Where(line => line is not ("" or ['#' or ';', ..] or ['/', '/', ..]))
            .ToList();
        if (lines is [var first, ..])
        {
            var isLabelled = LabelsOn(first).Any() && !char.IsDigit(first[0]);
            IsHex = Path.EndsWith(HexExtension, StringComparison.OrdinalIgnoreCase)
                ? WordOf(first) is not null || !(isLabelled || set.Find(Columns(first)[0]) is not null)
                : WordOf(first) is not null && !isLabelled;
        }

        HasLocations = IsHex && lines.Count(line => LocationOf(Columns(line)) is not null) * 2 > lines.Count;
        Labels = IsHex ? [] : [.. lines.SelectMany(LabelsOn)];
    }

    /// <summary>Whether each line starts with a word in hex, and the rest of it is commentary.</summary>
    public bool IsHex { get; }

    /// <summary>Whether the commentary starts with each word's address.</summary>
    public bool HasLocations { get; }

    public HashSet<string> Labels { get; }

    public static string[] Columns(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static int? WordOf(string line) => line.Length >= 4 ? Hex(line.Substring(0, 4)) : null;

    // It must start with a digit, because add is hex too.
    public static int? LocationOf(string[] columns) => columns is [_, [>= '0' and <= '9', _, ..] and { Length: <= 4 } location, ..] ? Hex(location) : null;

    private static int? Hex(string digits) =>
        digits.All(c => Literals.DigitValue(c) < 16) ? int.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture) : null;

    private static IEnumerable<string> LabelsOn(string line) => line.Split(':') is var parts
        ? parts.Take(parts.Length - 1).Select(part => part.Trim()).TakeWhile(name => name.Length > 0 && name.All(c => c == '_' || char.IsLetterOrDigit(c)))
        : [];
}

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
        IsHex = lines.Count > 0 && StartsHexFile(lines[0], set);
        if (IsHex)
        {
            var linesWithLocation = lines.Count(line => LocationOf(Columns(line)) is not null);
            HasLocations = linesWithLocation * 2 > lines.Count;
        }

        Labels = IsHex ? [] : [.. lines.SelectMany(LabelsOn)];
    }

    /// <summary>Whether each line starts with a word in hex, and the rest of it is commentary.</summary>
    public bool IsHex { get; }

    /// <summary>Whether the commentary starts with the word's address, on most lines.</summary>
    public bool HasLocations { get; }

    public HashSet<string> Labels { get; }

    public static string[] Columns(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static int? WordOf(string line) => line.Length >= 4 ? Hex(line.Substring(0, 4)) : null;

    // It must start with a digit, because add is hex too.
    public static int? LocationOf(string[] columns)
    {
        var column = columns.Length > 1 ? columns[1] : string.Empty;
        return column.Length is >= 2 and <= 4 && column[0] is >= '0' and <= '9' ? Hex(column) : null;
    }

    private static int? Hex(string digits) => digits.All(c => Literals.DigitValue(c) < 16)
        ? int.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture)
        : null;

    private static IEnumerable<string> LabelsOn(string line)
    {
        var parts = line.Split(':');
        return parts.Take(parts.Length - 1).Select(part => part.Trim()).TakeWhile(IsName);
    }

    private static bool IsName(string text) => text.Length > 0 && text.All(c => c == '_' || char.IsLetterOrDigit(c));

    /// <summary>The first line decides. A file named .ibcm is hex unless that line is clearly symbolic; any other is the reverse.</summary>
    private bool StartsHexFile(string line, InstructionSet set)
    {
        var startsWithWord = WordOf(line) is not null;
        var startsWithLabel = LabelsOn(line).Any() && !char.IsDigit(line[0]);
        if (!Path.EndsWith(HexExtension, StringComparison.OrdinalIgnoreCase))
        {
            return startsWithWord && !startsWithLabel;
        }

        var looksSymbolic = startsWithLabel || set.Find(Columns(line)[0]) is not null;
        return startsWithWord || !looksSymbolic;
    }
}

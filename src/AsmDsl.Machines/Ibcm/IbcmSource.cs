using System.Globalization;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>An IBCM file, with what has to be known about the whole of it before a line can be read.</summary>
internal sealed class IbcmSource : SourceText
{
    public const string HexExtension = ".ibcm";

    private static readonly string[] CommentMarkers = ["//", ";"];

    private readonly InstructionSet set;

    /// <summary>The names that instructions have for operands.</summary>
    private readonly HashSet<string> operands;

    public IbcmSource(SourceText source, InstructionSet set)
        : base(source.Path, source.Text)
    {
        this.set = set;
        var lines = LineTexts()
            .Select(line => line.Trim())
            .Where(line => line is not ("" or ['#' or ';', ..] or ['/', '/', ..]))
            .ToList();
        operands = [.. lines.SelectMany(line => WordsOf(line).Skip(1))];
        IsHex = lines.Count > 0 && IsHexFile(lines);
        if (IsHex)
        {
            var linesWithLocation = lines.Count(line => LocationOf(Columns(line)) is not null);
            HasLocations = linesWithLocation * 2 > lines.Count;
        }

        Labels = IsHex ? [] : [.. lines.SelectMany(LabelsOn), .. lines.Select(BareLabelOn).OfType<string>()];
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

    /// <summary>The label that a line of symbolic source starts with, if it has one without a colon.</summary>
    public string? BareLabelOn(string line)
    {
        var words = WordsOf(line);
        if (words is not [var first, ..] || !IsName(first) || char.IsDigit(first[0]))
        {
            return null;
        }

        var isLabel = words switch
        {
            // A lone word that nothing refers to is more likely a misspelt instruction.
            [_] => !IsMnemonic(first) && operands.Contains(first),

            // A label may be spelled like an instruction: "add store" uses one, and "store dw 4000" defines it.
            [_, var second] when IsMnemonic(first) => second.Equals("dw", StringComparison.OrdinalIgnoreCase),
            [_, _, ['+' or '-' or '*' or '/' or '|' or '&', ..], ..] when IsMnemonic(first) => false,
            _ => IsMnemonic(words[1]),
        };
        return isLabel ? first : null;
    }

    private static string[] WordsOf(string line) => Columns(line.Split(CommentMarkers, StringSplitOptions.None)[0]);

    private static int? Hex(string digits) => digits.All(c => Literals.DigitValue(c) < 16)
        ? int.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture)
        : null;

    private static IEnumerable<string> LabelsOn(string line)
    {
        var parts = line.Split(':');
        return parts.Take(parts.Length - 1).Select(part => part.Trim()).TakeWhile(IsName);
    }

    private static bool IsName(string text) => text.Length > 0 && text.All(c => c == '_' || char.IsLetterOrDigit(c));

    private bool IsMnemonic(string word) => set.Find(word) is not null;

    /// <summary>The first line decides. A file named .ibcm is hex unless that line is clearly symbolic; any other is the reverse.</summary>
    private bool IsHexFile(List<string> lines)
    {
        var line = lines[0];
        var bareLabel = BareLabelOn(line);

        // A label such as "face" is a word in hex too. Only the other lines can tell.
        var isHexLikeLabel = bareLabel?.Any(char.IsDigit) == false && lines.Exists(other => WordOf(other) is null);
        var startsWithWord = WordOf(line) is not null && !isHexLikeLabel;
        var startsWithLabel = LabelsOn(line).Any() && !char.IsDigit(line[0]);
        if (!Path.EndsWith(HexExtension, StringComparison.OrdinalIgnoreCase))
        {
            return startsWithWord && !startsWithLabel;
        }

        var looksSymbolic = startsWithLabel || bareLabel is not null || IsMnemonic(Columns(line)[0]);
        return startsWithWord || !looksSymbolic;
    }
}

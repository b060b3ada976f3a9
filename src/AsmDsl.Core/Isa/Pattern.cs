using System.Globalization;
using System.Runtime.CompilerServices;
using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>
/// The bits of an instruction from the most significant, as an interpolated string: <c>$"10 {rd} {opcode:6} {rs1} {source}"</c>.
/// <c>0</c> and <c>1</c> are fixed. <c>-</c> and <c>+</c> are ignored by the machine, and written as 0 and 1. A number takes its width
/// as its format. An operand fills its own width, or with <c>{operand:5-3}</c> gives only those bits.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Pattern
{
    private readonly List<PatternPiece> pieces;

    public Pattern(int literalLength, int formattedCount) => pieces = new List<PatternPiece>(formattedCount + Math.Min(literalLength, 2));

    public int Width { get; private set; }

    /// <summary>The pieces, from the most significant. Nothing is appended once they have been asked for.</summary>
    public PatternPiece[] Pieces => field ??= [.. pieces];

    public static implicit operator Pattern(string text)
    {
        var pattern = new Pattern(text.Length, 0);
        pattern.AppendLiteral(text);
        return pattern;
    }

    public void AppendLiteral(string text)
    {
        var start = 0;
        while (start < text.Length)
        {
            start += text[start] == ' ' ? 1 : AddRun(text, start);
        }
    }

    public void AppendFormatted(string bits) => AppendLiteral(bits);

    public void AppendFormatted(long value, string format) => Add(new PatternPiece(Width, ParseNumber(format), (ulong)value));

    public void AppendFormatted(Operand operand) => AddField(operand, operand.Width - 1, 0);

    public void AppendFormatted(Operand operand, string format)
    {
        var dash = format.IndexOf('-');
        var low = ParseNumber(format.Substring(dash + 1));
        var high = dash < 0 ? low : ParseNumber(format.Substring(0, dash));
        AddField(operand, high, low);
    }

    /// <summary>The pieces that an operand fills, or with null, those that none does.</summary>
    public PatternPiece[] PiecesOf(Operand? operand) => Array.FindAll(Pieces, piece => piece.Operand == operand);

    /// <summary>The fixed bits. In a pattern of up to 64 bits they are one piece, with zeros where the operands go.</summary>
    public PatternPiece[] JoinFixedPieces()
    {
        var fixedPieces = PiecesOf(null);
        if (Width is 0 or > 64)
        {
            return fixedPieces;
        }

        ulong bits = 0;
        foreach (var piece in fixedPieces)
        {
            bits |= (piece.Value & Bits.Mask(piece.Width)) << (Width - piece.Offset - piece.Width);
        }

        return [new PatternPiece(0, Width, bits)];
    }

    private static int ParseNumber(string digits) => int.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);

    private static bool IsIgnored(char bit) => bit switch
    {
        '0' or '1' => false,
        '-' or '+' => true,
        _ => throw new FormatException($"'{bit}' is not a bit."),
    };

    /// <summary>Adds a run of bits that are all fixed or all ignored, and returns its length.</summary>
    private int AddRun(string text, int start)
    {
        var isIgnored = IsIgnored(text[start]);
        ulong value = 0;
        var end = start;
        while (end < text.Length && text[end] != ' ' && IsIgnored(text[end]) == isIgnored)
        {
            value = (value << 1) | (text[end] is '1' or '+' ? 1UL : 0);
            end++;
        }

        Add(new PatternPiece(Width, end - start, value, IsIgnored: isIgnored));
        return end - start;
    }

    private void AddField(Operand operand, int high, int low)
    {
        var isRepeat = pieces.Exists(piece => piece.Operand == operand && piece.LowBit == low);
        Add(new PatternPiece(Width, high - low + 1, Value: 0, operand, low, IsRepeat: isRepeat));
    }

    private void Add(PatternPiece piece)
    {
        if (piece.Width != 0)
        {
            pieces.Add(piece);
            Width += piece.Width;
        }
    }
}

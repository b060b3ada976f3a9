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
    private PatternPiece[] pieces;
    private int count;

    public Pattern(int literalLength, int formattedCount) => pieces = new PatternPiece[formattedCount + Math.Min(literalLength, 2)];

    public int Width { get; private set; }

    public PatternPiece[] Pieces
    {
        get
        {
            if (pieces.Length != count)
            {
                Array.Resize(ref pieces, count);
            }

            return pieces;
        }
    }

    public static implicit operator Pattern(string text)
    {
        var pattern = new Pattern(text.Length, 0);
        pattern.AppendLiteral(text);
        return pattern;
    }

    public void AppendLiteral(string text)
    {
        for (var i = 0; i < text.Length;)
        {
            if (text[i] == ' ')
            {
                i++;
                continue;
            }

            var (start, ignored, value) = (i, IsIgnored(text[i]), 0UL);
            for (; i < text.Length && text[i] != ' ' && IsIgnored(text[i]) == ignored; i++)
            {
                value = (value << 1) | (text[i] is '1' or '+' ? 1UL : 0);
            }

            Add(new PatternPiece(Width, i - start, value, null, 0, ignored, false));
        }
    }

    public void AppendFormatted(string bits) => AppendLiteral(bits);

    public void AppendFormatted(long value, string format) => Add(new PatternPiece(Width, Number(format), (ulong)value, null, 0, false, false));

    public void AppendFormatted(Operand operand) => AddField(operand, operand.Width - 1, 0);

    public void AppendFormatted(Operand operand, string format)
    {
        var dash = format.IndexOf('-');
        AddField(operand, Number(dash < 0 ? format : format.Substring(0, dash)), Number(format.Substring(dash + 1)));
    }

    public PatternPiece[] PiecesOf(Operand? operand)
    {
        var found = new List<PatternPiece>();
        foreach (var piece in Pieces)
        {
            if (piece.Operand == operand)
            {
                found.Add(piece);
            }
        }

        return found.ToArray();
    }

    /// <summary>The fixed bits. In a pattern of up to 64 bits they are one piece, with zeros where the operands go.</summary>
    public PatternPiece[] JoinFixedPieces()
    {
        var (found, bits) = (PiecesOf(null), 0UL);
        foreach (var piece in found)
        {
            bits |= (piece.Value & Bits.Mask(piece.Width)) << (Width - piece.Offset - piece.Width);
        }

        return Width is > 0 and <= 64 ? [new PatternPiece(0, Width, bits, null, 0, false, false)] : found;
    }

    /// <summary>Spares the tool's start-up the loading of all that <see cref="int.Parse(string)"/> needs.</summary>
    private static int Number(string digits)
    {
        var number = 0;
        foreach (var digit in digits)
        {
            number = (number * 10) + (digit is >= '0' and <= '9' ? digit - '0' : throw new FormatException($"'{digits}' is not a number of bits."));
        }

        return number;
    }

    private static bool IsIgnored(char bit) => bit switch
    {
        '0' or '1' => false,
        '-' or '+' => true,
        _ => throw new FormatException($"'{bit}' is not a bit."),
    };

    private void AddField(Operand operand, int high, int low)
    {
        var isRepeat = false;
        for (var i = 0; i < count; i++)
        {
            isRepeat |= pieces[i].Operand == operand && pieces[i].LowBit == low;
        }

        Add(new PatternPiece(Width, high - low + 1, 0, operand, low, false, isRepeat));
    }

    private void Add(PatternPiece piece)
    {
        if (piece.Width == 0)
        {
            return;
        }

        if (count == pieces.Length)
        {
            Array.Resize(ref pieces, count + 2);
        }

        pieces[count++] = piece;
        Width += piece.Width;
    }
}

/// <summary>A run of bits in a pattern.</summary>
/// <param name="Offset">The number of bits before it.</param>
/// <param name="Width">Its length.</param>
/// <param name="Value">Its bits, if it is no operand.</param>
/// <param name="Operand">The operand that fills it, if any.</param>
/// <param name="LowBit">The lowest of the operand's bits that it holds.</param>
/// <param name="IsIgnored">Whether the machine ignores it.</param>
/// <param name="IsRepeat">Whether an earlier piece holds the same bits of the operand.</param>
internal sealed record PatternPiece(int Offset, int Width, ulong Value, Operand? Operand, int LowBit, bool IsIgnored, bool IsRepeat);

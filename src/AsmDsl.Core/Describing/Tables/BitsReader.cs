using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Operands;
using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Tables;

/// <summary>Reads the bits column of one row, and checks that every bit is accounted for.</summary>
/// <param name="description">The machine.</param>
/// <param name="operands">The operands in the row's syntax.</param>
/// <param name="headWidth">For a mode: the bits that fill its operand's field.</param>
internal sealed class BitsReader(Description description, List<DescribedOperand> operands, int headWidth)
{
    private readonly Pattern pattern = new(0, 0);
    private readonly List<(DescribedOperand Operand, int High, int Low)> placed = [];
    private bool hasSuffix;

    /// <summary>An operand that is a part of the mnemonic, and the bits that it has in this instruction.</summary>
    public (DescribedOperand Operand, ulong Bits)? Suffix { get; init; }

    private InstructionSet Set => description.Instructions;

    private bool IsDecimal => Set.Digits > 0;

    public RowBits Read(SourceSpan column, string title)
    {
        var words = new TokenReader(column);
        var isSpecial = false;
        while (!words.AtEnd)
        {
            var word = words.TakeWord();
            if (word.Start == column.Start && word.Text == "special")
            {
                isSpecial = true;
            }
            else
            {
                ReadPiece(word);
            }
        }

        CheckOperands(column);
        CheckLength(column);
        return new RowBits(title, column, pattern, new RowEncoding(pattern, operands), isSpecial);
    }

    private static DescriptionException Unaccounted(SourceSpan span, string message) => new(Rules.UnaccountedBits, span, message);

    private void ReadPiece(SourceSpan word)
    {
        var text = word.Text;
        if (text.All(c => c is '-' or '_' || (IsDecimal ? c is >= '0' and <= '9' : c is '0' or '1' or '+')) && text[0] != '_')
        {
            AddDigits(word);
        }
        else if (!char.IsDigit(text[0]))
        {
            ReadOperand(word);
        }
        else if (IsDecimal)
        {
            throw DescriptionException.Syntax(word, "on a decimal machine, this column holds digits, '-' and operands");
        }
        else
        {
            ReadNumber(word);
        }
    }

    private void AddDigits(SourceSpan word)
    {
        var bits = string.Concat(word.Text.Where(c => c != '_').Select(c => c switch
        {
            _ when !IsDecimal => c.ToString(),
            '-' => new string(c, DecimalDigits.BitsPerDigit),
            _ => Numerals.Binary((ulong)(c - '0'), DecimalDigits.BitsPerDigit),
        }));
        AddFixed(word, bits);
    }

    private void ReadNumber(SourceSpan word)
    {
        var tokens = new TokenReader(word);
        var number = tokens.Take();
        var digits = number.Text.Count(c => c != '_') - 2;
        var width = number.Text switch
        {
            _ when tokens.Try(":") => (int)tokens.Number("a width", 1, Bits.MaxWidth),
            ['0', 'x' or 'X', ..] => digits * 4,
            ['0', 'o' or 'O', ..] => digits * 3,
            ['0', 'b' or 'B', ..] => digits,
            _ => throw DescriptionException.Syntax(word, $"'{word.Text}' is not binary; give a number its width, as in {number.Text}:8"),
        };
        tokens.End();
        if (number.Value > Bits.Mask(width))
        {
            throw DescriptionException.Widths(word, $"{number.Text} does not fit {Widths.Describe(width)}");
        }

        AddFixed(word, Numerals.Binary(number.Value, width));
    }

    /// <summary>Adds bits in pieces that end where the head and the units do, as the decoder needs.</summary>
    private void AddFixed(SourceSpan word, string bits)
    {
        RequireRoom(word, bits.Length);
        for (var start = 0; start < bits.Length;)
        {
            var room = pattern.Width < headWidth ? headWidth - pattern.Width : Set.UnitBits - ((pattern.Width - headWidth) % Set.UnitBits);
            var length = Math.Min(room, bits.Length - start);
            pattern.AppendLiteral(bits.Substring(start, length));
            start += length;
        }
    }

    private void ReadOperand(SourceSpan word)
    {
        var tokens = new TokenReader(word);
        var name = tokens.Name("bits or an operand");
        if (name.Text.All(c => c is 'x' or 'X') && description.Names.KindOf(name.Text) is null)
        {
            throw DescriptionException.Syntax(name.Span, $"there is no operand '{name.Text}'; write '-' for a bit that is ignored");
        }

        var operand = description.Names.Require<DescribedOperand>(name, DeclarationKind.Operand, "operand");
        if (operand != Suffix?.Operand && !operands.Contains(operand))
        {
            throw Unaccounted(name.Span, $"'{name.Text}' is not in the syntax of this row, so nothing says what these bits are");
        }

        var width = operand.Operand.Width;
        var high = width - 1;
        var low = 0;
        var isSlice = !IsDecimal && tokens.Try("[");
        if (isSlice)
        {
            var lowest = operand.LowestBit;
            high = (int)tokens.Number($"a bit of '{name.Text}'", lowest, lowest + width - 1) - lowest;
            low = tokens.Try(":") ? (int)tokens.Number("the low bit, which comes second,", lowest, lowest + high) - lowest : high;
            tokens.Expect("]");
        }

        if (!tokens.AtEnd)
        {
            throw tokens.Unexpected("a blank after the operand");
        }

        if (Suffix is var (suffix, bits) && suffix == operand)
        {
            hasSuffix = true;
            AddFixed(word, Numerals.Binary((bits >> low) & Bits.Mask(high - low + 1), high - low + 1));
            return;
        }

        RequireRoom(word, high - low + 1);
        var unit = Set.UnitBits;
        var fillsUnits = !isSlice && width % unit == 0 && pattern.Width >= headWidth && (pattern.Width - headWidth) % unit == 0;
        if (fillsUnits && !Set.Space.IsBigEndian && operand.Operand is ValueOperand)
        {
            for (var bit = 0; bit < width; bit += unit)
            {
                AddField(word, operand, bit + unit - 1, bit);
            }
        }
        else
        {
            AddField(word, operand, high, low);
        }
    }

    private void AddField(SourceSpan word, DescribedOperand operand, int high, int low)
    {
        var isInHead = pattern.Width < headWidth;
        var earlier = placed.FindAll(piece => piece.Operand == operand);
        var isOnePiece = high - low + 1 == operand.Operand.Width && earlier.Count == 0;
        if (operand.IsFromField && (isInHead || !isOnePiece))
        {
            throw DescriptionException.Impossible(word, "what is relative to its field must be one piece, after a mode's first bits");
        }

        var roomInHead = headWidth - pattern.Width;
        if (isInHead && high - low + 1 > roomInHead)
        {
            AddField(word, operand, high, high - roomInHead + 1);
            AddField(word, operand, high - roomInHead, low);
            return;
        }

        // The decoder compares whole pieces.
        if (earlier.Exists(piece => piece.Low <= high && piece.High >= low && (piece.High, piece.Low) != (high, low)))
        {
            throw Unaccounted(word, $"some of these bits of '{operand.Operand.Name}' stand earlier; only a whole piece may repeat");
        }

        placed.Add((operand, high, low));
        pattern.AppendFormatted(operand.Operand, FormattableString.Invariant($"{high}-{low}"));
    }

    private void RequireRoom(SourceSpan word, int bits)
    {
        if (pattern.Width + bits > DescriptionLimits.BitsInRow)
        {
            throw DescriptionException.Limit(word, $"a row may have {DescriptionLimits.BitsInRow} bits");
        }
    }

    private void CheckOperands(SourceSpan column)
    {
        if (Suffix is var (suffix, _) && !hasSuffix)
        {
            throw Unaccounted(column, $"'{suffix.Operand.Name}' is in the mnemonic of this row, but not in its bits");
        }

        foreach (var operand in operands)
        {
            var name = operand.Operand.Name;
            var missing = Enumerable.Range(0, operand.Operand.Width)
                .Where(bit => !placed.Exists(piece => piece.Operand == operand && piece.Low <= bit && bit <= piece.High))
                .ToList();
            if (missing.Count == operand.Operand.Width)
            {
                const string Advice = "if it is only text, put it in quotes";
                throw Unaccounted(column, $"'{name}' is in the syntax of this row, but not in its bits; {Advice}");
            }

            if (missing is [var low, ..])
            {
                var high = missing.TakeWhile((bit, i) => bit == low + i).Last();
                var slice = high == low ? $"{low + operand.LowestBit}" : $"{high + operand.LowestBit}:{low + operand.LowestBit}";
                throw Unaccounted(column, $"{name}[{slice}] is missing from these bits");
            }
        }
    }

    private void CheckLength(SourceSpan column)
    {
        var tail = pattern.Width - headWidth;
        if (pattern.Width > 0 && tail >= 0 && tail % Set.UnitBits == 0)
        {
            return;
        }

        var wanted = headWidth > 0
            ? $"a mode of this table has {Count(headWidth)}, and then whole units of {Count(Set.UnitBits)}"
            : $"an instruction is made of whole units of {Count(Set.UnitBits)}";
        var advice = tail < Set.UnitBits ? "; write '-' for each that the machine ignores" : string.Empty;
        throw Unaccounted(column, $"this row has {Count(pattern.Width)}, but {wanted}{advice}");

        string Count(int bits) => IsDecimal ? $"{bits / DecimalDigits.BitsPerDigit} digits" : Widths.Describe(bits);
    }
}

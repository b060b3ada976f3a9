using System.Numerics;
using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Styles;

/// <summary>Reads and writes the numbers and characters of a style. A reader that returns null has moved nowhere.</summary>
internal sealed class NumberSyntax(StyleRules rules)
{
    private readonly RadixMark[] prefixes = [.. rules.Prefixes.OrderByDescending(mark => mark.Text.Length)];

    /// <summary>The end of the letters and digits from an offset.</summary>
    public static int EndOfWord(string text, int start)
    {
        while (start < text.Length && Literals.IsWordPart(text[start]))
        {
            start++;
        }

        return start;
    }

    /// <summary>Takes the digits from the position up to <paramref name="end"/>, if they are all of a radix.</summary>
    public static Expr? TakeDigits(Scanner scanner, int end, int radix)
    {
        var start = scanner.Position;
        for (var i = start; i < end; i++)
        {
            if (Literals.DigitValue(scanner.Text[i]) >= radix)
            {
                return null;
            }
        }

        if (end - start is <= 0 or > Limits.NumberDigits)
        {
            return null;
        }

        scanner.Position = end;
        return Literals.ValueOf(scanner.Text, start, end, radix);
    }

    public Expr? Read(Scanner scanner) => scanner.Current switch
    {
        >= '0' and <= '9' => ReadFromDigit(scanner),
        '\'' => ReadCharacter(scanner),
        '"' when rules.HasCharacterPairs => ReadPair(scanner),
        _ => FindPrefix(scanner) is { } prefix ? ReadAfter(prefix, scanner) : null,
    };

    public string Format(BigInteger value) => value.Sign < 0 ? "-" + Format(-value) : Plain(value, rules.Radix);

    /// <summary>Writes an address or a pattern of bits: in hex, unless the style counts in another power of two or has no hex.</summary>
    public string FormatPattern(ulong value)
    {
        if (rules.Radix == 10 && rules.Prefixes.Find(mark => mark.Radix == 16) is { } prefix)
        {
            return prefix.Text + Digits(value, 16);
        }

        return rules.Radix == 10 && rules.Suffixes.Find(mark => mark.Radix == 16) is { } suffix
            ? Plain(value, 16) + suffix.Text
            : Format(value);
    }

    /// <summary>Digits that start with a decimal one, so that they cannot be taken for a name.</summary>
    private static string Plain(BigInteger value, int radix) =>
        Digits(value, radix) is [> '9', ..] digits ? "0" + digits : Digits(value, radix);

    private static string Digits(BigInteger value, int radix)
    {
        var digits = new StringBuilder();
        do
        {
            value = BigInteger.DivRem(value, radix, out var digit);
            digits.Insert(0, "0123456789ABCDEF"[(int)digit]);
        }
        while (!value.IsZero);

        return digits.ToString();
    }

    private static bool IsPrintable(char c) => c is >= ' ' and <= '~';

    private static NumberExpr? ReadPair(Scanner scanner)
    {
        var low = scanner.Peek(1);
        var high = scanner.Peek(2);
        if (!IsPrintable(low) || !IsPrintable(high))
        {
            return null;
        }

        scanner.Position += scanner.Peek(3) == '"' ? 4 : 3;
        return new NumberExpr(low | (high << 8));
    }

    private Expr? ReadCharacter(Scanner scanner)
    {
        var character = scanner.Peek(1);
        var isEscape = character == '\\' && rules.StringsHaveEscapes;
        var isOpen = rules.HasOpenCharacters && IsPrintable(character) && !isEscape && scanner.Peek(2) != '\'';
        if (!isOpen)
        {
            return Literals.ReadCharacter(scanner);
        }

        scanner.Position += 2;
        return new NumberExpr(character);
    }

    private Expr? ReadFromDigit(Scanner scanner)
    {
        var end = EndOfWord(scanner.Text, scanner.Position);
        if (rules.HasDollarLabels && scanner.Peek(end - scanner.Position) == '$')
        {
            return null;
        }

        var marked = (rules.HasNumericLabels ? Literals.ReadNumericLabelUse(scanner) : null) ?? ReadWithSuffix(scanner, end);
        if (marked is not null)
        {
            return marked;
        }

        // Among hex numbers, 0B1 has no prefix.
        var radix = scanner.Radix ?? rules.Radix;
        if (radix == 16 && TakeDigits(scanner, end, radix) is { } hex)
        {
            return hex;
        }

        return FindPrefix(scanner) is { } prefix
            ? ReadAfter(prefix, scanner)
            : TakeDigits(scanner, end, radix) ?? Refuse(scanner, end, radix);
    }

    private Expr? ReadWithSuffix(Scanner scanner, int wordEnd)
    {
        foreach (var (text, radix) in rules.Suffixes)
        {
            var start = Literals.IsWordPart(text[0]) ? wordEnd - text.Length : wordEnd;
            var isThere = start > scanner.Position
                && string.Compare(scanner.Text, start, text, 0, text.Length, StringComparison.OrdinalIgnoreCase) == 0;
            if (isThere && TakeDigits(scanner, start, radix) is { } number)
            {
                scanner.Position += text.Length;
                return number;
            }
        }

        return null;
    }

    private RadixMark? FindPrefix(Scanner scanner)
    {
        foreach (var prefix in prefixes)
        {
            var text = prefix.Text;
            var comparison = rules.IgnoresCase || !char.IsLetter(text[0]) ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
            if (string.Compare(scanner.Text, scanner.Position, text, 0, text.Length, comparison) != 0)
            {
                continue;
            }

            var isSigned = scanner.Peek(text.Length) is '-' or '+' && !Literals.IsWordPart(text[0]) && text[0] != rules.Here;
            if (Literals.DigitValue(scanner.Peek(text.Length + (isSigned ? 1 : 0))) < Math.Max(10, prefix.Radix))
            {
                return prefix;
            }
        }

        return null;
    }

    private static Expr? ReadAfter(RadixMark prefix, Scanner scanner)
    {
        var sign = scanner.Peek(prefix.Text.Length);
        var length = prefix.Text.Length + (sign is '-' or '+' ? 1 : 0);
        var number = Literals.ReadDigits(scanner, length, prefix.Radix, mayBeName: char.IsLetter(prefix.Text[0]));
        return sign == '-' && number is not null ? UnaryExpr.Of(ExprFunction.Negate, number) : number;
    }

    private Expr? Refuse(Scanner scanner, int end, int radix)
    {
        var start = scanner.Position;
        var word = scanner.Text.Substring(start, end - start);
        scanner.Position = end;
        if (word.Length > Limits.NumberDigits)
        {
            scanner.Reject(start, $"a number may have at most {Limits.NumberDigits} digits", Rules.LimitExceeded);
        }
        else
        {
            var advice = word.All(char.IsDigit) && AsDecimal(word) is { } marked ? $"; for decimal, write {marked}" : string.Empty;
            scanner.Reject(start, $"'{word}' is not {Literals.DescribeRadix(radix)} number{advice}");
        }

        scanner.Position = start;
        return null;
    }

    private string? AsDecimal(string digits)
    {
        if (rules.Suffixes.Find(mark => mark.Radix == 10) is { } suffix)
        {
            return digits + suffix.Text;
        }

        return rules.Prefixes.Find(mark => mark.Radix == 10) is { } prefix ? prefix.Text + digits : null;
    }
}

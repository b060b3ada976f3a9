using System.Numerics;
using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Parsing;

/// <summary>Readers of numbers, characters and strings, from which dialects choose. Each moves nowhere when it returns null.</summary>
internal static class Literals
{
    /// <summary>Reads decimal, <c>0x</c>, <c>0b</c> and <c>0o</c> numbers, and references to numeric labels where the dialect has them.</summary>
    public static Expr? ReadCNumber(Scanner scanner, bool leadingZeroIsOctal)
    {
        if (DigitValue(scanner.Current) > 9)
        {
            return null;
        }

        if (scanner.Dialect.HasNumericLabels && ReadNumericLabelUse(scanner) is { } label)
        {
            return label;
        }

        return (scanner.Current, scanner.Peek(1)) switch
        {
            ('0', 'x' or 'X') => ReadDigits(scanner, 2, 16),
            ('0', 'b' or 'B') => ReadDigits(scanner, 2, 2),
            ('0', 'o' or 'O') => ReadDigits(scanner, 2, 8),
            ('0', >= '0' and <= '9') when leadingZeroIsOctal => ReadDigits(scanner, 1, 8),
            _ => ReadDigits(scanner, 0, 10),
        };
    }

    /// <summary>Reads the digits after a prefix. A word that is not all digits is noted as malformed, unless it <paramref name="mayBeName"/>.</summary>
    public static Expr? ReadDigits(Scanner scanner, int prefixLength, int radix, bool mayBeName = false)
    {
        var (text, start) = (scanner.Text, scanner.Position);
        var (first, end) = (start + prefixLength, start + prefixLength);
        var isValid = true;
        for (; end < text.Length && (DigitValue(text[end]) < 36 || text[end] == '_'); end++)
        {
            isValid &= DigitValue(text[end]) < radix;
        }

        scanner.Position = Math.Min(end, text.Length);
        if (isValid && end > first && end - first <= Limits.NumberDigits)
        {
            return ValueOf(text, first, end, radix);
        }

        if (end - first > Limits.NumberDigits)
        {
            scanner.Reject(start, $"a number may have at most {Limits.NumberDigits} digits", Rules.LimitExceeded);
        }
        else if (!mayBeName)
        {
            var kind = radix switch { 2 => "a binary", 8 => "an octal", 10 => "a decimal", _ => "a hex" };
            scanner.Reject(start, $"'{text.Substring(start, scanner.Position - start)}' is not {kind} number");
        }

        scanner.Position = start;
        return null;
    }

    /// <summary>Reads one character in single quotes.</summary>
    public static Expr? ReadCharacter(Scanner scanner, char quote = '\'')
    {
        var start = scanner.Position;
        if (scanner.Current == quote && scanner.Peek(1) == quote && scanner.Peek(2) == quote)
        {
            scanner.Position += 3;
            return new NumberExpr(quote);
        }

        switch (ReadQuoted(scanner, quote))
        {
            case null:
                return null;
            case [var only]:
                return new NumberExpr(only);
            default:
                scanner.Reject(start, "a character constant holds exactly one ASCII character");
                scanner.Position = start;
                return null;
        }
    }

    /// <summary>Reads text in quotes as UTF-8, with C's escapes if the dialect has them.</summary>
    public static byte[]? ReadQuoted(Scanner scanner, char quote, bool? hasEscapes = null)
    {
        if (scanner.Current != quote)
        {
            return null;
        }

        var start = scanner.Position++;
        var bytes = new List<byte>();
        while (scanner.Current != quote)
        {
            if (scanner.Current is '\n' or '\r')
            {
                scanner.Reject(start, $"the closing {quote} is missing");
                scanner.Position = start;
                return null;
            }

            if (scanner.Current == '\\' && (hasEscapes ?? scanner.Dialect.StringsHaveEscapes) && scanner.Peek(1) is <= '~' and not ('\n' or '\r'))
            {
                bytes.Add(ReadEscape(scanner));
                continue;
            }

            var length = char.IsSurrogatePair(scanner.Current, scanner.Peek(1)) ? 2 : 1;
            bytes.AddRange(scanner.Current <= '~' ? [(byte)scanner.Current] : Encoding.UTF8.GetBytes(scanner.Text.Substring(scanner.Position, length)));
            scanner.Position += length;
        }

        scanner.Position++;
        return [.. bytes];
    }

    /// <summary>Reads a decimal number with an optional sign, point and exponent.</summary>
    public static string? ReadReal(Scanner scanner)
    {
        var length = scanner.Current is '+' or '-' ? 1 : 0;
        var digits = SkipDigits(scanner, ref length);
        if (scanner.Peek(length) == '.')
        {
            length++;
            digits += SkipDigits(scanner, ref length);
        }

        var withExponent = length + (scanner.Peek(length + 1) is '+' or '-' ? 2 : 1);
        if (scanner.Peek(length) is 'e' or 'E' && SkipDigits(scanner, ref withExponent) > 0)
        {
            length = withExponent;
        }

        if (digits == 0 || length > Limits.NumberDigits)
        {
            return null;
        }

        scanner.Position += length;
        return scanner.Text.Substring(scanner.Position - length, length);
    }

    /// <summary>The value of a digit or letter, or 36 for anything else.</summary>
    public static int DigitValue(char c) => (uint)(c - '0') < 10 ? c - '0' : (uint)((c | 0x20) - 'a') < 26 ? (c | 0x20) - 'a' + 10 : 36;

    private static int SkipDigits(Scanner scanner, ref int ahead)
    {
        var start = ahead;
        while (DigitValue(scanner.Peek(ahead)) < 10)
        {
            ahead++;
        }

        return ahead - start;
    }

    private static NumericLabelExpr? ReadNumericLabelUse(Scanner scanner)
    {
        var (start, length) = (scanner.Position, 0);
        if (SkipDigits(scanner, ref length) > 9 || scanner.Peek(length) is not ('f' or 'b') || scanner.Dialect.IsNamePart(scanner.Peek(length + 1)))
        {
            return null;
        }

        var isForward = scanner.Peek(length) == 'f';
        scanner.Position += length + 1;
        return new NumericLabelExpr(((NumberExpr)ValueOf(scanner.Text, start, start + length, 10)).Value, isForward, scanner.SpanFrom(start));
    }

    private static Expr ValueOf(string text, int first, int end, int radix)
    {
        long small = 0;
        for (; first < end && small < long.MaxValue / 64; first++)
        {
            small = (small * radix) + DigitValue(text[first]);
        }

        if (first == end)
        {
            return new NumberExpr(small, radix == 10 ? Notation.Decimal : Notation.BitPattern);
        }

        BigInteger large = small;
        for (; first < end; first++)
        {
            large = (large * radix) + DigitValue(text[first]);
        }

        return Expr.Of(large, radix != 10);
    }

    private static byte ReadEscape(Scanner scanner)
    {
        var letter = scanner.Peek(1);
        var (radix, most) = letter is 'x' or 'X' && DigitValue(scanner.Peek(2)) < 16 ? (16, 2) : DigitValue(letter) < 8 ? (8, 3) : (0, 0);
        scanner.Position += radix == 8 ? 1 : 2;
        var value = 0;
        for (; most > 0 && DigitValue(scanner.Current) < radix; most--, scanner.Position++)
        {
            value = (value * radix) + DigitValue(scanner.Current);
        }

        return (byte)(radix != 0 ? value : letter switch
        {
            'n' => '\n',
            't' => '\t',
            'r' => '\r',
            'a' => '\a',
            'b' => '\b',
            'f' => '\f',
            'v' => '\v',
            _ => letter,
        });
    }
}

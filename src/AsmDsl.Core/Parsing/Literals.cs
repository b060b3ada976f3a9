using System.Numerics;
using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Parsing;

/// <summary>Readers of numbers, characters and strings, from which dialects choose. Each moves nowhere when it returns null.</summary>
internal static class Literals
{
    private const int NotADigit = 36;
    private const int LongestNumericLabel = 9;

    /// <summary>Reads decimal, <c>0x</c>, <c>0b</c> and <c>0o</c> numbers, and uses of numeric labels where the dialect has them.</summary>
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

    /// <summary>
    /// Reads the digits after a prefix. A word that is not all digits is noted as malformed, unless it <paramref name="mayBeName"/>.
    /// </summary>
    public static Expr? ReadDigits(Scanner scanner, int prefixLength, int radix, bool mayBeName = false)
    {
        var text = scanner.Text;
        var start = scanner.Position;
        var first = start + prefixLength;
        var end = first;
        var isValid = true;
        while (end < text.Length && IsWordPart(text[end]))
        {
            isValid &= DigitValue(text[end]) < radix;
            end++;
        }

        scanner.Position = Math.Min(end, text.Length);
        var digits = end - first;
        if (isValid && digits is > 0 and <= Limits.NumberDigits)
        {
            return ValueOf(text, first, end, radix);
        }

        if (digits > Limits.NumberDigits)
        {
            scanner.Reject(start, $"a number may have at most {Limits.NumberDigits} digits", Rules.LimitExceeded);
        }
        else if (!mayBeName)
        {
            scanner.Reject(start, $"'{text.Substring(start, scanner.Position - start)}' is not {DescribeRadix(radix)} number");
        }

        scanner.Position = start;
        return null;
    }

    /// <summary>The name of a radix, with its article.</summary>
    public static string DescribeRadix(int radix) => radix switch
    {
        2 => "a binary",
        8 => "an octal",
        10 => "a decimal",
        _ => "a hex",
    };

    /// <summary>Reads one character in single quotes.</summary>
    public static Expr? ReadCharacter(Scanner scanner, char quote = '\'')
    {
        var start = scanner.Position;
        var isQuotedQuote = scanner.Current == quote && scanner.Peek(1) == quote && scanner.Peek(2) == quote;
        if (isQuotedQuote)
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

        var start = scanner.Position;
        scanner.Position++;
        var allowsEscapes = hasEscapes ?? scanner.Dialect.StringsHaveEscapes;
        var bytes = new List<byte>();
        while (scanner.Current != quote)
        {
            if (scanner.Current is '\n' or '\r')
            {
                scanner.Reject(start, $"the closing {quote} is missing");
                scanner.Position = start;
                return null;
            }

            var startsEscape = scanner.Current == '\\' && scanner.Peek(1) is <= '~' and not ('\n' or '\r');
            if (allowsEscapes && startsEscape)
            {
                bytes.Add(ReadEscape(scanner));
            }
            else if (scanner.Current <= '~')
            {
                bytes.Add((byte)scanner.Current);
                scanner.Position++;
            }
            else
            {
                var length = char.IsSurrogatePair(scanner.Current, scanner.Peek(1)) ? 2 : 1;
                bytes.AddRange(Encoding.UTF8.GetBytes(scanner.Text.Substring(scanner.Position, length)));
                scanner.Position += length;
            }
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
    public static int DigitValue(char c) => c switch
    {
        >= '0' and <= '9' => c - '0',
        >= 'a' and <= 'z' => c - 'a' + 10,
        >= 'A' and <= 'Z' => c - 'A' + 10,
        _ => NotADigit,
    };

    public static bool IsWordPart(char c) => DigitValue(c) != NotADigit || c == '_';

    private static int SkipDigits(Scanner scanner, ref int ahead)
    {
        var start = ahead;
        while (DigitValue(scanner.Peek(ahead)) < 10)
        {
            ahead++;
        }

        return ahead - start;
    }

    /// <summary>Reads <c>1b</c> or <c>1f</c>.</summary>
    public static NumericLabelExpr? ReadNumericLabelUse(Scanner scanner)
    {
        var start = scanner.Position;
        var length = 0;
        SkipDigits(scanner, ref length);
        var direction = scanner.Peek(length);
        var endsInDirection = direction is 'f' or 'b' && !scanner.Dialect.IsNamePart(scanner.Peek(length + 1));
        if (!endsInDirection || length > LongestNumericLabel)
        {
            return null;
        }

        scanner.Position += length + 1;
        var number = (NumberExpr)ValueOf(scanner.Text, start, start + length, 10);
        return new NumericLabelExpr(number.Value, isForward: direction == 'f', scanner.SpanFrom(start));
    }

    /// <summary>The number that some valid digits make.</summary>
    public static Expr ValueOf(string text, int first, int end, int radix)
    {
        // In 64 bits for as long as another digit of any radix is sure to fit.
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
        if (letter is 'x' or 'X' && DigitValue(scanner.Peek(2)) < 16)
        {
            scanner.Position += 2;
            return ReadCharacterCode(scanner, radix: 16, mostDigits: 2);
        }

        if (DigitValue(letter) < 8)
        {
            scanner.Position++;
            return ReadCharacterCode(scanner, radix: 8, mostDigits: 3);
        }

        scanner.Position += 2;
        return (byte)(letter switch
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

    private static byte ReadCharacterCode(Scanner scanner, int radix, int mostDigits)
    {
        var code = 0;
        for (var i = 0; i < mostDigits && DigitValue(scanner.Current) < radix; i++)
        {
            code = (code * radix) + DigitValue(scanner.Current);
            scanner.Position++;
        }

        return (byte)code;
    }
}

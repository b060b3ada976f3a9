using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>Floating-point numbers as Java 17 writes and reads them, and so as MARS does.</summary>
internal static class JavaReals
{
    private const int LeastPlainExponent = -3, GreatestPlainExponent = 6;

    private static readonly Regex Number =
        new(@"\A[+-]?(?:NaN|Infinity|(?<digits>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)[fFdD]?)\z");

    public static string Format(FloatFormat format, ulong bits)
    {
        var number = format.Unpack(bits);
        var sign = number.IsNegative ? "-" : string.Empty;
        return number switch
        {
            { IsNan: true } => "NaN",
            { IsInfinite: true } => sign + "Infinity",
            { IsZero: true } => sign + "0.0",
            _ => sign + Arrange(WholeDigits(number) ?? ShortestDigits(number)),
        };
    }

    /// <summary>The bits of the number that some text is, or null if it is not one.</summary>
    public static long? Parse(FloatFormat format, string text)
    {
        var match = Number.Match(text);
        if (!match.Success)
        {
            return null;
        }

        var digits = match.Groups["digits"];
        var magnitude = text[text.Length - 1] switch
        {
            'N' => format.Infinity | format.QuietBit,
            'y' => format.Infinity,
            _ => SoftFloat.Parse(digits.Value, format).Bits,
        };
        return (long)(ulong)format.WithSign(text[0] == '-', magnitude);
    }

    private static string Arrange(Scaled number)
    {
        var written = number.Digits.ToString(CultureInfo.InvariantCulture);
        var exponent = written.Length - 1 + number.Power;
        var digits = written.TrimEnd('0');
        return exponent switch
        {
            < LeastPlainExponent or > GreatestPlainExponent => digits.PadRight(2, '0').Insert(1, ".") + "E" + Numerals.Decimal(exponent),
            < 0 => "0." + new string('0', -exponent - 1) + digits,
            _ => digits.PadRight(exponent + 2, '0').Insert(exponent + 1, "."),
        };
    }

    /// <summary>A whole number that fits a long loses only the digits that are worth less than a quarter of its last bit.</summary>
    private static Scaled? WholeDigits(FloatParts number)
    {
        var whole = number.Significand << number.Exponent;
        var isWhole = number.Exponent >= 0 || whole << -number.Exponent == number.Significand;
        if (!isWhole || whole > long.MaxValue)
        {
            return null;
        }

        var dropped = (int)(Math.Max(0, number.Exponent - 2) * Math.Log10(2));
        var unit = BigInteger.Pow(10, dropped);
        return new Scaled((whole + (unit / 2)) / unit, dropped);
    }

    /// <summary>The fewest digits that are nearer to the number than to its neighbours. With an exponent there are two at least.</summary>
    private static Scaled ShortestDigits(FloatParts number)
    {
        // The number is value / scale. The margin is half the gap to a neighbour; below a power of two that gap is half as wide.
        var value = number.Significand << (Math.Max(0, number.Exponent) + 2);
        var scale = BigInteger.One << (Math.Max(0, -number.Exponent) + 2);
        var margin = BigInteger.One << (Math.Max(0, number.Exponent) + (number.Significand.IsPowerOfTwo ? 0 : 1));
        var exponent = (int)Math.Floor(BigInteger.Log10(value) - BigInteger.Log10(scale));
        var needsTwo = exponent is < LeastPlainExponent or > GreatestPlainExponent + 1;
        for (var power = needsTwo ? exponent - 1 : exponent; ; power--)
        {
            var up = BigInteger.Pow(10, Math.Max(0, -power));
            var unit = scale * BigInteger.Pow(10, Math.Max(0, power));
            var digits = BigInteger.DivRem(value * up, unit, out var rest);
            var mayRoundDown = rest < margin * up;
            var mayRoundUp = unit - rest < margin * up;
            if (mayRoundDown || mayRoundUp)
            {
                var isUpNearer = rest * 2 > unit || (rest * 2 == unit && !digits.IsEven);
                var roundsUp = mayRoundUp && (isUpNearer || !mayRoundDown);
                return new Scaled(roundsUp ? digits + 1 : digits, power);
            }
        }
    }

    /// <summary>Some digits times a power of ten.</summary>
    private readonly record struct Scaled(BigInteger Digits, int Power);
}

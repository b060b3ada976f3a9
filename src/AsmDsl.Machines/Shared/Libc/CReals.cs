using System.Globalization;
using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>Floating-point numbers as printf writes them.</summary>
internal static class CReals
{
    /// <summary>A number without its sign, in the format <c>f</c>, <c>e</c> or <c>g</c>.</summary>
    public static string Magnitude(char letter, FloatParts number, int precision, bool keepsPoint = false) => letter switch
    {
        _ when number.IsNan => "nan",
        _ when number.IsInfinite => "inf",
        'f' => Trim(Fixed(number, precision), keepsPoint, dropsZeros: false),
        'e' => Scientific(Significant(number, precision + 1), keepsPoint, dropsZeros: false),
        _ => General(number, Math.Max(1, precision), keepsPoint),
    };

    /// <summary>The format <c>g</c>, which is <c>f</c> unless the exponent is very small or beyond the significant digits.</summary>
    private static string General(FloatParts number, int count, bool keepsPoint)
    {
        var rounded = Significant(number, count);
        return rounded.Exponent >= -4 && rounded.Exponent < count
            ? Trim(Fixed(number, count - 1 - rounded.Exponent), keepsPoint, dropsZeros: true)
            : Scientific(rounded, keepsPoint, dropsZeros: true);
    }

    private static string Fixed(FloatParts number, int places)
    {
        var digits = Digits(number, places).PadLeft(places + 1, '0');
        return digits.Insert(digits.Length - places, ".");
    }

    private static string Scientific((string Digits, int Exponent) number, bool keepsPoint, bool dropsZeros) =>
        Trim(number.Digits.Insert(1, "."), keepsPoint, dropsZeros) + number.Exponent.ToString(@"\e+00;\e-00", CultureInfo.InvariantCulture);

    private static string Trim(string text, bool keepsPoint, bool dropsZeros)
    {
        if (keepsPoint)
        {
            return text;
        }

        return (dropsZeros ? text.TrimEnd('0') : text).TrimEnd('.');
    }

    /// <summary>A number times a power of ten, rounded to the nearest integer, with ties to even.</summary>
    private static string Digits(FloatParts number, int power)
    {
        var numerator = (number.Significand << Math.Max(0, number.Exponent)) * BigInteger.Pow(10, Math.Max(0, power));
        var denominator = BigInteger.Pow(10, Math.Max(0, -power)) << Math.Max(0, -number.Exponent);
        var quotient = BigInteger.DivRem(numerator, denominator, out var remainder);
        var twice = remainder * 2;
        var roundsUp = twice > denominator || (twice == denominator && !quotient.IsEven);
        return (roundsUp ? quotient + 1 : quotient).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>The first digits of a number, rounded, and the power of ten of the first.</summary>
    private static (string Digits, int Exponent) Significant(FloatParts number, int count)
    {
        // The estimate is never too great.
        var powerOfTwo = number.IsZero ? 0 : FloatFormat.LengthOf(number.Significand) + number.Exponent - 1;
        var exponent = (int)Math.Floor(powerOfTwo * Math.Log10(2));
        string digits;
        while ((digits = Digits(number, count - 1 - exponent)).Length > count)
        {
            exponent++;
        }

        return (digits.PadLeft(count, '0'), exponent);
    }
}

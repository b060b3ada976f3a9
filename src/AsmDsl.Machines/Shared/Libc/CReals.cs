using System.Globalization;
using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>Floating-point numbers as printf writes them.</summary>
internal static class CReals
{
    /// <summary>A number without its sign, in the format <c>f</c>, <c>e</c> or <c>g</c>.</summary>
    public static string Magnitude(char letter, FloatParts number, int precision, bool keepsPoint = false) =>
        number.IsNan ? "nan" : number.IsInfinite ? "inf" : Finite(letter, number, precision, keepsPoint);

    private static string Finite(char letter, FloatParts number, int places, bool keepsPoint)
    {
        var (digits, exponent) = letter == 'f' ? (string.Empty, 0) : Significant(number, letter == 'e' ? places + 1 : Math.Max(1, places));
        var isPlain = letter == 'f' || (letter == 'g' && exponent >= -4 && exponent < digits.Length);
        places = letter == 'f' ? places : digits.Length - 1 - (isPlain ? exponent : 0);
        digits = isPlain ? Digits(number, places).PadLeft(places + 1, '0') : digits;
        var text = digits.Insert(digits.Length - places, ".");
        text = keepsPoint ? text : (letter == 'g' ? text.TrimEnd('0') : text).TrimEnd('.');
        return isPlain ? text : text + exponent.ToString(@"\e+00;\e-00", CultureInfo.InvariantCulture);
    }

    /// <summary>A number times a power of ten, rounded to the nearest integer, with ties to even.</summary>
    private static string Digits(FloatParts number, int power)
    {
        var numerator = (number.Significand << Math.Max(0, number.Exponent)) * BigInteger.Pow(10, Math.Max(0, power));
        var denominator = BigInteger.Pow(10, Math.Max(0, -power)) << Math.Max(0, -number.Exponent);
        var quotient = BigInteger.DivRem(numerator, denominator, out var remainder);
        return (quotient + ((remainder * 2) + (quotient.IsEven ? 0 : 1) > denominator ? 1 : 0)).ToString(CultureInfo.InvariantCulture);
    }

    private static (string Digits, int Exponent) Significant(FloatParts number, int count)
    {
        // The estimate is never too great.
        var exponent = number.IsZero ? 0 : (int)Math.Floor((FloatFormat.LengthOf(number.Significand) + number.Exponent - 1) * Math.Log10(2));
        string digits;
        while ((digits = Digits(number, count - 1 - exponent)).Length > count)
        {
            exponent++;
        }

        return (digits.PadLeft(count, '0'), exponent);
    }
}

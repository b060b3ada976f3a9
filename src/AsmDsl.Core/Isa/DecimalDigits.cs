namespace AsmDsl.Isa;

/// <summary>Converts between a number and its decimal digits, four bits to each, which is how patterns see a decimal instruction.</summary>
internal static class DecimalDigits
{
    public const int BitsPerDigit = 4;

    /// <summary>The digits of a number. One that has more than <paramref name="count"/> gives bits that are no digits at all.</summary>
    public static ulong Of(ulong number, int count)
    {
        ulong digits = 0;
        for (var i = 0; i < count; i++)
        {
            digits |= (number % 10) << (i * BitsPerDigit);
            number /= 10;
        }

        return number == 0 ? digits : ulong.MaxValue;
    }

    /// <summary>The number that some digits spell, or null if they are not all digits.</summary>
    public static ulong? ValueOf(ulong digits)
    {
        ulong number = 0;
        for (ulong weight = 1; digits != 0; weight *= 10)
        {
            if ((digits & 0xF) > 9)
            {
                return null;
            }

            number += (digits & 0xF) * weight;
            digits >>= BitsPerDigit;
        }

        return number;
    }
}

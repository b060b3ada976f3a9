using System.Globalization;

namespace AsmDsl.Text;

/// <summary>Formats numbers the same way in every culture.</summary>
internal static class Numerals
{
    public static string Decimal(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Upper-case hex digits, padded with zeros to <paramref name="digits"/>.</summary>
    public static string Hex(ulong value, int digits = 1) => value.ToString("X", CultureInfo.InvariantCulture).PadLeft(digits, '0');

    /// <summary>An address in as many hex digits as its space needs, though it is padded to no more than eight.</summary>
    public static string Address(ulong address, int addressBits) => Hex(address, Math.Min(8, (addressBits + 3) / 4));

    public static string Binary(ulong value, int digits) => Convert.ToString((long)value, 2).PadLeft(digits, '0');
}

using System.Collections;
using System.Globalization;
using System.Numerics;

namespace AsmDsl.Building;

/// <summary>Turns a collection of any numeric type into the operands of a data directive.</summary>
internal static class Numbers
{
    public static AsmValue[] AsIntegers(IEnumerable numbers) => [.. numbers.Cast<object>().Select(AsInteger)];

    public static double[] AsReals(IEnumerable numbers) => [.. numbers.Cast<object>().Select(AsReal)];

    private static AsmValue AsInteger(object number) => number switch
    {
        BigInteger large => large,
        ulong unsigned => new BigInteger(unsigned),
        Enum => AsInteger(Convert.ChangeType(number, Enum.GetUnderlyingType(number.GetType()), CultureInfo.InvariantCulture)),
        sbyte or byte or short or ushort or char or int or uint or long => (AsmValue)Convert.ToInt64(number, CultureInfo.InvariantCulture),
        _ => throw new ArgumentException($"This directive takes integers, and a {number.GetType().Name} is not one."),
    };

    private static double AsReal(object number) => number switch
    {
        float or double or decimal => Convert.ToDouble(number, CultureInfo.InvariantCulture),
        sbyte or byte or short or ushort or int or uint or long or ulong => Convert.ToDouble(number, CultureInfo.InvariantCulture),
        _ => throw new ArgumentException($"This directive takes real numbers, and a {number.GetType().Name} is not one."),
    };
}

using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;
using BinaryOperatorKind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace AsmDsl.Generator.Builders;

/// <summary>C#'s arithmetic and conversions. They throw where C# would, and give <see cref="Unknown"/> for types that they do not cover.</summary>
internal static class Primitives
{
    /// <summary>Bounds the bits of a number and the characters of a string, so that no one step takes long.</summary>
    public const int LargestSize = 1 << 16;

    public static BigInteger? AsInteger(object? value) => value switch
    {
        int number => number,
        BigInteger large => large,
        ulong unsigned => unsigned,
        char or sbyte or byte or short or ushort or uint or long => System.Convert.ToInt64(value, CultureInfo.InvariantCulture),
        _ => (BigInteger?)null,
    };

    public static bool IsNumber(object? value) => value is float or double || AsInteger(value) is not null;

    public static bool IsBigInteger(ITypeSymbol? type) => type is { Name: nameof(BigInteger), ContainingNamespace.Name: nameof(System.Numerics) };

    /// <summary>The type of a nullable's or an enum's value, and otherwise the type itself.</summary>
    public static ITypeSymbol? Underlying(ITypeSymbol? type) => type switch
    {
        INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable => Underlying(nullable.TypeArguments[0]),
        INamedTypeSymbol { EnumUnderlyingType: { } underlying } => underlying,
        _ => type,
    };

    public static object Convert(object number, ITypeSymbol? type, bool isChecked)
    {
        var target = Underlying(type);
        if (target?.SpecialType is SpecialType.System_Double or SpecialType.System_Single)
        {
            return target.SpecialType == SpecialType.System_Double ? AsReal(number) : (object)(float)AsReal(number);
        }

        var whole = AsInteger(number) ?? new BigInteger(AsReal(number));
        if (IsBigInteger(target))
        {
            return whole.ToByteArray().Length <= LargestSize / 8 ? whole : Unknown.Value;
        }

        var bits = (ulong)(whole & ulong.MaxValue);
        object result = target?.SpecialType switch
        {
            SpecialType.System_Char => (char)bits,
            SpecialType.System_SByte => (sbyte)bits,
            SpecialType.System_Byte => (byte)bits,
            SpecialType.System_Int16 => (short)bits,
            SpecialType.System_UInt16 => (ushort)bits,
            SpecialType.System_Int32 => (int)bits,
            SpecialType.System_UInt32 => (uint)bits,
            SpecialType.System_Int64 => (long)bits,
            SpecialType.System_UInt64 => bits,
            _ => Unknown.Value,
        };

        // What an unchecked conversion makes of a real number that is out of range depends on the runtime.
        return result is Unknown || AsInteger(result) == whole ? result
            : isChecked ? throw new OverflowException()
            : number is float or double ? Unknown.Value
            : result;
    }

    public static object Apply(BinaryOperatorKind kind, object? left, object? right, ITypeSymbol? type, bool isChecked)
    {
        if (AsInteger(left) is { } a && AsInteger(right) is { } b)
        {
            var mask = left is long or ulong ? 63 : 31;
            var count = left is BigInteger ? (int)BigInteger.Max(-LargestSize - 1, BigInteger.Min(b, LargestSize + 1)) : (int)(b & mask);
            BigInteger? result = kind switch
            {
                Add => a + b,
                Subtract => a - b,
                Multiply => a * b,
                Divide => a / b,
                Remainder => a % b,
                And => a & b,
                Or => a | b,
                ExclusiveOr => a ^ b,
                LeftShift => a << count,
                RightShift => a >> count,
                UnsignedRightShift when left is not BigInteger => (a & (ulong.MaxValue >> (63 - mask))) >> count,
                _ => null,
            };
            return result is { } value ? Convert(value, type, isChecked && kind is Add or Subtract or Multiply or Divide) : Compare(kind, a.CompareTo(b));
        }

        if (IsNumber(left) && IsNumber(right))
        {
            var (x, y) = (AsReal(left!), AsReal(right!));
            double? result = kind switch { Add => x + y, Subtract => x - y, Multiply => x * y, Divide => x / y, Remainder => x % y, _ => null };
            return result is { } value ? Convert(value, type, isChecked) : double.IsNaN(x) || double.IsNaN(y) ? kind == NotEquals : Compare(kind, x.CompareTo(y));
        }

        return (left, right, kind) switch
        {
            (Unknown, _, _) or (_, Unknown, _) => Unknown.Value,
            (bool p, bool q, And) => p & q,
            (bool p, bool q, Or) => p | q,
            (bool p, bool q, ExclusiveOr) => p ^ q,
            (bool or string or null, _, BinaryOperatorKind.Equals or NotEquals) or (_, null, BinaryOperatorKind.Equals or NotEquals) =>
                Equals(left, right) != (kind == NotEquals),
            _ => Unknown.Value,
        };
    }

    /// <summary>A value as interpolation writes it in the invariant culture, or null if that is not known.</summary>
    public static string? Format(object? value, ITypeSymbol? type, string? format = null) => value switch
    {
        null => string.Empty,
        _ when type is { TypeKind: TypeKind.Enum } => format is null
            ? type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(member => value.Equals(member.ConstantValue))?.Name
            : null,
        IFormattable number =>
            format is null || format.Count(char.IsDigit) < 5 || format[0] is '0' or '#' ? number.ToString(format, CultureInfo.InvariantCulture) : null,
        string or char or bool or AsmLabel or Building.IRegisterName => value.ToString(),
        _ => null,
    };

    private static double AsReal(object number) => number switch
    {
        double real => real,
        float single => single,
        ulong unsigned => unsigned,
        BigInteger large => (double)large,
        _ => System.Convert.ToInt64(number, CultureInfo.InvariantCulture),
    };

    private static object Compare(BinaryOperatorKind kind, int order) => kind switch
    {
        BinaryOperatorKind.Equals => order == 0,
        NotEquals => order != 0,
        LessThan => order < 0,
        LessThanOrEqual => order <= 0,
        GreaterThan => order > 0,
        GreaterThanOrEqual => order >= 0,
        _ => Unknown.Value,
    };
}

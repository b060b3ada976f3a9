using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;
using BinaryOperatorKind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// C#'s arithmetic and conversions. They throw where C# would, and give <see cref="Unknown"/> for types that they do not cover.
/// </summary>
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

    /// <summary>Whether a value has no parts that could change.</summary>
    public static bool IsScalar(object? value) => value is null or bool or string || IsNumber(value);

    public static bool IsTooLarge(object? value) => value switch
    {
        string text => text.Length > LargestSize,
        System.Text.StringBuilder text => text.Length > LargestSize,
        BigInteger number => number.ToByteArray().Length > LargestSize / 8,
        _ => false,
    };

    public static bool IsBigInteger(ITypeSymbol? type) =>
        type is { Name: nameof(BigInteger), ContainingNamespace.Name: nameof(System.Numerics) };

    public static bool IsNullable(ITypeSymbol? type) => type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static ITypeSymbol? WithoutNullable(ITypeSymbol? type) => IsNullable(type) ? ((INamedTypeSymbol)type!).TypeArguments[0] : type;

    public static bool IsEnum(ITypeSymbol? type) => WithoutNullable(type)?.TypeKind == TypeKind.Enum;

    /// <summary>The type of a nullable's or an enum's value, and otherwise the type itself.</summary>
    public static ITypeSymbol? Underlying(ITypeSymbol? type) =>
        (WithoutNullable(type) as INamedTypeSymbol)?.EnumUnderlyingType ?? WithoutNullable(type);

    public static object Convert(object number, ITypeSymbol? type, bool isChecked)
    {
        var target = Underlying(type);
        switch (target?.SpecialType)
        {
            case SpecialType.System_Double:
                return AsReal(number);
            case SpecialType.System_Single:
                return AsSingle(number);
        }

        if (AsInteger(number) is { } whole)
        {
            var wrapped = Wrap(whole, target);
            return isChecked && !Holds(wrapped, whole) ? throw new OverflowException() : wrapped;
        }

        // What an unchecked conversion makes of a real number that is out of range depends on the runtime.
        var real = AsReal(number);
        if (!double.IsNaN(real) && !double.IsInfinity(real))
        {
            var truncated = new BigInteger(real);
            var result = Wrap(truncated, target);
            if (Holds(result, truncated))
            {
                return result;
            }
        }

        return isChecked ? throw new OverflowException() : Unknown.Value;

        static bool Holds(object result, BigInteger exact) => result is Unknown || AsInteger(result) == exact;
    }

    public static object Apply(BinaryOperatorKind kind, object? left, object? right, ITypeSymbol? type, bool isChecked)
    {
        if (AsInteger(left) is { } a && AsInteger(right) is { } b)
        {
            // These overflow even where nothing is checked.
            if (kind is Divide or Remainder && left is int.MinValue or long.MinValue && b == -1 && left.GetType() == right!.GetType())
            {
                throw new OverflowException();
            }

            var canOverflow = kind is Add or Subtract or Multiply or Divide;
            return ApplyToIntegers(kind, left!, a, b) is { } exact
                ? Convert(exact, type, isChecked && canOverflow)
                : Compare(kind, a.CompareTo(b));
        }

        if (IsNumber(left) && IsNumber(right))
        {
            return ApplyToReals(kind, AsReal(left!), AsReal(right!), type);
        }

        return (left, right, kind) switch
        {
            (Unknown, _, _) or (_, Unknown, _) => Unknown.Value,
            (bool p, bool q, And) => p & q,
            (bool p, bool q, Or) => p | q,
            (bool p, bool q, ExclusiveOr) => p ^ q,
            (null, _, BinaryOperatorKind.Equals or NotEquals) or (_, null, BinaryOperatorKind.Equals or NotEquals) =>
                (left == right) != (kind == NotEquals),
            (bool or string, _, BinaryOperatorKind.Equals or NotEquals) => left.Equals(right) != (kind == NotEquals),
            _ => Unknown.Value,
        };
    }

    /// <summary>A value as interpolation writes it in the invariant culture, or null if that is not known.</summary>
    public static string? Format(object? value, ITypeSymbol? type, string? format = null) => value switch
    {
        null => string.Empty,
        _ when IsEnum(type) => format is null ? NameInEnum(value, WithoutNullable(type)!) : null,
        IFormattable number when IsNumber(number) =>
            HasHugePrecision(format) ? null : number.ToString(format, CultureInfo.InvariantCulture),
        string or char or bool or System.Text.StringBuilder or AsmLabel or Building.IRegisterName => value.ToString(),
        _ => null,
    };

    private static bool HasHugePrecision(string? format) => format is [not ('0' or '#'), ..] && format.Count(char.IsDigit) >= 5;

    // Which of two names for one value .NET prints is not specified.
    private static string? NameInEnum(object value, ITypeSymbol type) =>
        type.GetMembers().OfType<IFieldSymbol>().Where(member => value.Equals(member.ConstantValue)).ToArray() is [var only]
            ? only.Name
            : null;

    private static object Wrap(BigInteger whole, ITypeSymbol? target)
    {
        if (IsBigInteger(target))
        {
            return IsTooLarge(whole) ? Unknown.Value : whole;
        }

        var bits = (ulong)(whole & ulong.MaxValue);
        return target?.SpecialType switch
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
    }

    /// <summary>The exact result, or null for a comparison. The left operand's own type sets the width of a shift.</summary>
    private static BigInteger? ApplyToIntegers(BinaryOperatorKind kind, object left, BigInteger a, BigInteger b)
    {
        var mask = left is long or ulong ? 63 : 31;
        var count = left is BigInteger ? (int)BigInteger.Max(-LargestSize - 1, BigInteger.Min(b, LargestSize + 1)) : (int)(b & mask);
        return kind switch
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
    }

    // A double has more than twice a float's digits, so working in doubles and rounding afterwards gives the float's own result.
    private static object ApplyToReals(BinaryOperatorKind kind, double x, double y, ITypeSymbol? type)
    {
        double? result = kind switch
        {
            Add => x + y,
            Subtract => x - y,
            Multiply => x * y,
            Divide => x / y,
            Remainder => x % y,
            _ => null,
        };
        if (result is { } value)
        {
            return Convert(value, type, isChecked: false);
        }

        return double.IsNaN(x) || double.IsNaN(y) ? kind == NotEquals : Compare(kind, x.CompareTo(y));
    }

    private static double AsReal(object number) => number switch
    {
        double real => real,
        float single => single,
        ulong unsigned => unsigned,
        BigInteger large => (double)large,
        _ => System.Convert.ToInt64(number, CultureInfo.InvariantCulture),
    };

    // Going through a double would round a 64-bit integer twice.
    private static float AsSingle(object number) => number switch
    {
        long signed => signed,
        ulong unsigned => unsigned,
        _ => (float)AsReal(number),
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

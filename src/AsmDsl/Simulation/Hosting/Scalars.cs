using System.Numerics;
using System.Runtime.CompilerServices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>Converts between C# values and the bits that a machine holds them in.</summary>
internal static class Scalars
{
    public static DataType TypeOf<T>() => Cached<T>.Type ?? throw Unsupported(typeof(T));

    public static DataType TypeOf(Type type) => DataTypes.Find(type) ?? throw Unsupported(type);

    public static ValueShape ShapeOn(Machine machine, DataType type) =>
        type.ShapeOn(machine) ?? throw new NotSupportedException($"{machine.Id} has no numbers of type {type.Name}.");

    /// <summary>The bits of a value, extended by its sign to 64.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It does not fit the width, as a signed or as an unsigned number.</exception>
    public static ulong ToBits<T>(Processor processor, T value, int width)
    {
        switch (value)
        {
            case float single when width == 32:
                return BitConverter.SingleToUInt32Bits(single);
            case float single:
                return processor.Machine.Convention.EncodeReal(single, width);
            case double real:
                return processor.Machine.Convention.EncodeReal(real, width);
            case BigInteger large when width == Bits.Unbounded:
                return processor.EncodeInteger(large);
        }

        var number = ToInteger(value);
        if (width == Bits.Unbounded)
        {
            return processor.EncodeInteger((BigInteger)number);
        }

        var fits = number >= -(Int128.One << (width - 1)) && number < Int128.One << width;
        if (!fits)
        {
            var message = $"The value does not fit the {width} bits that {processor.Machine.Id} holds it in.";
            throw new ArgumentOutOfRangeException(nameof(value), value, message);
        }

        return (ulong)number;
    }

    /// <summary>The value in the low bits. A signed type takes the top one as its sign; a narrower type takes only its own.</summary>
    /// <exception cref="OverflowException">An unbounded integer does not fit the type.</exception>
    public static T FromBits<T>(Processor processor, ulong bits, int width)
    {
        var type = TypeOf<T>();
        if (type.IsFloat)
        {
            return FromReal<T>(processor.Machine.Convention, bits, width);
        }

        if (width == Bits.Unbounded)
        {
            return FromUnbounded<T>(processor.DecodeInteger(bits));
        }

        return FromInteger<T>(type.IsSigned ? (ulong)Bits.SignExtend(bits, width) : bits & Bits.Mask(width));
    }

    private static T FromReal<T>(CallingConvention convention, ulong bits, int width)
    {
        if (typeof(T) == typeof(double))
        {
            return As<double, T>(convention.DecodeReal(bits, width));
        }

        // Going by way of a double could change the bits of a NaN.
        return As<float, T>(width == 32 ? BitConverter.UInt32BitsToSingle((uint)bits) : (float)convention.DecodeReal(bits, width));
    }

    private static T FromUnbounded<T>(BigInteger whole)
    {
        if (typeof(T) == typeof(BigInteger))
        {
            return As<BigInteger, T>(whole);
        }

        if (typeof(T) == typeof(bool))
        {
            return As<bool, T>(!whole.IsZero);
        }

        var narrowed = FromInteger<T>((ulong)(whole & ulong.MaxValue));
        return (BigInteger)ToInteger(narrowed) == whole
            ? narrowed
            : throw new OverflowException($"The machine's value, {whole}, does not fit {TypeOf<T>().Name}; use BigInteger.");
    }

    private static Int128 ToInteger<T>(T value) => value switch
    {
        int number => number,
        uint number => number,
        short number => number,
        ushort number => number,
        sbyte number => number,
        byte number => number,
        long number => number,
        ulong number => number,
        char character => character,
        bool truth => truth ? 1 : 0,
        BigInteger number => Int128.CreateSaturating(number),
        _ => throw Unsupported(value?.GetType() ?? typeof(T)),
    };

    private static T FromInteger<T>(ulong bits)
    {
        if (typeof(T) == typeof(bool))
        {
            return As<bool, T>(bits != 0);
        }

        if (typeof(T) == typeof(BigInteger))
        {
            return As<BigInteger, T>((long)bits);
        }

        return Unsafe.SizeOf<T>() switch
        {
            1 => As<byte, T>((byte)bits),
            2 => As<ushort, T>((ushort)bits),
            4 => As<uint, T>((uint)bits),
            _ => As<ulong, T>(bits),
        };
    }

    private static TTo As<TFrom, TTo>(TFrom value) => Unsafe.As<TFrom, TTo>(ref value);

    private static NotSupportedException Unsupported(Type type) =>
        new($"A machine cannot hold a {type.Name}. Use one of: {string.Join(", ", DataTypes.All.Select(known => known.Name))}.");

    private static class Cached<T>
    {
        public static readonly DataType? Type = DataTypes.Find(typeof(T));
    }
}

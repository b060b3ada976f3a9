using System.Runtime.CompilerServices;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The intrinsics that rearrange or classify the bits of a number. They never round, and leave a signaling NaN as it is.</summary>
internal static class FloatBits
{
    public const ulong Sign = 1UL << 63;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const ulong Infinity = 0x7FFUL << 52, LeastNormal = 1UL << 52;

    // The exponent field of a double that is the least normal single.
    private const int LeastSingleExponent = 897;

    /// <summary>A single as the double of the same value, as lfs makes it.</summary>
    [MethodImpl(Inline)]
    public static ulong Widen(ulong single, ulong _1, ulong _2)
    {
        var sign = (single >> 31) << 63;
        var magnitude = single & 0x7FFFFFFF;
        return sign | (magnitude >> 23) switch
        {
            0 => HostFloat.BitsOf((int)magnitude * 1.401298464324817E-45),
            0xFF => Infinity | (magnitude << 29),
            _ => (magnitude << 29) + ((ulong)(LeastSingleExponent - 1) << 52),
        };
    }

    /// <summary>A double as the single that stfs stores, which drops the bits that do not fit.</summary>
    [MethodImpl(Inline)]
    public static ulong Narrow(ulong bits, ulong _1, ulong _2)
    {
        var exponent = (int)(bits >> 52) & 0x7FF;
        if (exponent >= LeastSingleExponent)
        {
            return ((bits >> 62) << 30) | ((bits >> 29) & 0x3FFFFFFF);
        }

        var significand = (bits & (LeastNormal - 1)) | LeastNormal;
        return ((bits >> 63) << 31) | (significand >> Math.Min(63, 29 + LeastSingleExponent - exponent));
    }

    /// <summary>Flips the sign of anything but a NaN.</summary>
    [MethodImpl(Inline)]
    public static ulong Negate(ulong bits, ulong _1, ulong _2) => (bits & ~Sign) > Infinity ? bits : bits ^ Sign;

    /// <summary>The five bits of FPRF for a result.</summary>
    [MethodImpl(Inline)]
    public static ulong ClassOf(ulong bits, ulong isSingle, ulong _)
    {
        var leastNormal = isSingle == 0 ? LeastNormal : (ulong)LeastSingleExponent << 52;
        var magnitude = bits & ~Sign;
        var normal = 0b00100UL << (int)(bits >> 63);
        return magnitude - leastNormal < Infinity - leastNormal ? normal : ClassOfUnusual(magnitude, normal, bits >= Sign);
    }

    private static ulong ClassOfUnusual(ulong magnitude, ulong normal, bool isNegative) => magnitude switch
    {
        0 => isNegative ? 0b10010UL : 0b00010,
        Infinity => normal | 0b00001,
        > Infinity => 0b10001,
        _ => normal | 0b10000,
    };
}

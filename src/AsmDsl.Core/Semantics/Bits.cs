using System.Runtime.CompilerServices;

namespace AsmDsl.Semantics;

/// <summary>Arithmetic on bit patterns of a given width.</summary>
internal static class Bits
{
    /// <summary>The width of an integer of any size, held in 64 bits as <see cref="IntegerPool"/> describes.</summary>
    public const int Unbounded = 255;

    /// <summary>The greatest fixed width. Every value of the IR is held in a <see cref="ulong"/>.</summary>
    public const int MaxWidth = 64;

    /// <summary>Gives back a width that the IR can hold, and refuses any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RequireWidth(int width) => width is (>= 0 and <= MaxWidth) or Unbounded ? width : throw UnsupportedWidth(width);

    public static InvalidOperationException UnsupportedWidth(int width) =>
        new($"The IR cannot hold a value of {width} bits; the most is {MaxWidth}. Split it into parts, or use a service.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mask(int width) => width >= 64 ? ulong.MaxValue : (1UL << width) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long SignExtend(ulong value, int width) => width >= 64 ? (long)value : (long)(value << (64 - width)) >> (64 - width);

    public static long AlignUp(long value, long alignment) => (value + alignment - 1) / alignment * alignment;
}

using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>The bits of one instruction, numbered from its most significant.</summary>
internal sealed class BitString
{
    private ulong[] words = new ulong[3];

    public int Length { get; private set; }

    public void Clear()
    {
        for (var i = 0; i * 64 < Length; i++)
        {
            words[i] = 0;
        }

        Length = 0;
    }

    /// <summary>Sets bits that are still clear.</summary>
    public void Write(int offset, int width, ulong value)
    {
        var index = offset >> 6;
        if (index + 2 > words.Length)
        {
            Array.Resize(ref words, index + 4);
        }

        value = (value & Bits.Mask(width)) << (64 - width);
        words[index] |= value >> (offset & 63);
        if ((offset & 63) + width > 64)
        {
            words[index + 1] |= value << (64 - (offset & 63));
        }

        Length = Math.Max(Length, offset + width);
    }

    public ulong Read(int offset, int width)
    {
        var value = words[offset >> 6] << (offset & 63);
        if ((offset & 63) + width > 64)
        {
            value |= words[(offset >> 6) + 1] >> (64 - (offset & 63));
        }

        return value >> (64 - width);
    }
}

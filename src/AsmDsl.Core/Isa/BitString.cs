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
        var bitInWord = offset & 63;
        if (index + 2 > words.Length)
        {
            Array.Resize(ref words, index + 4);
        }

        var leftAligned = (value & Bits.Mask(width)) << (64 - width);
        words[index] |= leftAligned >> bitInWord;
        if (bitInWord + width > 64)
        {
            words[index + 1] |= leftAligned << (64 - bitInWord);
        }

        Length = Math.Max(Length, offset + width);
    }

    public ulong Read(int offset, int width)
    {
        var index = offset >> 6;
        var bitInWord = offset & 63;
        var leftAligned = words[index] << bitInWord;
        if (bitInWord + width > 64)
        {
            leftAligned |= words[index + 1] >> (64 - bitInWord);
        }

        return leftAligned >> (64 - width);
    }
}

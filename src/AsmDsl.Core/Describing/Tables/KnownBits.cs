namespace AsmDsl.Describing.Tables;

/// <summary>What is known of the bits of a row, which are numbered from its first.</summary>
internal sealed class KnownBits
{
    private const int Words = DescriptionLimits.BitsInRow / 64;

    private readonly ulong[] mask = new ulong[Words];
    private readonly ulong[] value = new ulong[Words];

    public int Count => Enumerable.Range(0, DescriptionLimits.BitsInRow).Count(bit => this[bit] is not null);

    /// <summary>A bit, or null if it may be either.</summary>
    public bool? this[int bit] => ((mask[bit / 64] >> bit) & 1) == 0 ? null : ((value[bit / 64] >> bit) & 1) != 0;

    /// <summary>Fixes those of the low <paramref name="width"/> bits of a field that <paramref name="fixedBits"/> has set.</summary>
    public void Fix(int offset, int width, ulong fixedBits, ulong bits)
    {
        for (var i = 0; i < width; i++)
        {
            var at = offset + width - 1 - i;
            mask[at / 64] |= ((fixedBits >> i) & 1) << at;
            value[at / 64] |= (((fixedBits & bits) >> i) & 1) << at;
        }
    }

    public bool AgreesWith(KnownBits other)
    {
        for (var i = 0; i < Words; i++)
        {
            if (((value[i] ^ other.value[i]) & mask[i] & other.mask[i]) != 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>All that two that agree know together.</summary>
    public KnownBits With(KnownBits other)
    {
        var both = new KnownBits();
        for (var i = 0; i < Words; i++)
        {
            both.mask[i] = mask[i] | other.mask[i];
            both.value[i] = value[i] | other.value[i];
        }

        return both;
    }

    /// <summary>The first bits, as a field.</summary>
    public Cube Head(int width)
    {
        ulong headMask = 0;
        ulong headValue = 0;
        for (var i = 0; i < width; i++)
        {
            headMask = (headMask << 1) | (this[i] is null ? 0UL : 1);
            headValue = (headValue << 1) | (this[i] == true ? 1UL : 0);
        }

        return new Cube(headMask, headValue);
    }
}

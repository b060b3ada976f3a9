namespace AsmDsl.Semantics;

/// <summary>Functions that the host has, spelt out in plain operations so that proofs and checked runs see into them.</summary>
/// <remarks>
/// The last operation of each is a choice that always takes the result. Its other side is the operand, and its target names the function,
/// so that compiled code can use the host's instruction and drop the rest.
/// </remarks>
internal static class Idioms
{
    public static readonly object CountsLeadingZeros = new();

    /// <summary>The number of zeros above the highest one of 32 bits, found by a binary search.</summary>
    public static Value LeadingZeros(Value word)
    {
        var rest = word;
        var count = word.IsZero.Resize(32);
        for (var power = 4; power >= 0; power--)
        {
            var step = (rest >>> (32 - (1 << power))).IsZero.Resize(32) << power;
            rest <<= step;
            count += step;
        }

        return word.IsConstant ? count : word.Builder!.Pure(OpKind.Select, 32, Value.True, count, word, CountsLeadingZeros);
    }
}

using AsmDsl.Semantics;

namespace AsmDsl.Checking;

/// <summary>What a checked run saves at a call: a word with the return address, and then some registers, packed into words.</summary>
internal sealed class FrameLayout(Register[] saved)
{
    public const int WordBytes = 8;

    /// <summary>The registers in each word after the first, the most significant first.</summary>
    public Register[][] Groups { get; } = [.. saved.Chunk(64 / saved.Max(register => register.Width))];

    public int Bytes => OffsetOf(Groups.Length);

    /// <summary>Where the word of a group lies in a frame.</summary>
    public static int OffsetOf(int group) => (1 + group) * WordBytes;

    /// <summary>The word of each group, from what its registers hold now.</summary>
    public Value[] Pack(IrBuilder e) =>
        Array.ConvertAll(Groups, group => Value.Concat([.. group.Select(register => e[register])]).Resize(64));

    /// <summary>What each register of a group held when its word was packed.</summary>
    public static IEnumerable<(Register Register, ulong Value)> Unpack(Register[] group, ulong word)
    {
        var shift = group.Sum(register => register.Width);
        foreach (var register in group)
        {
            shift -= register.Width;
            yield return (register, (word >> shift) & Bits.Mask(register.Width));
        }
    }
}

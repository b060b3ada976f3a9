using System.Runtime.CompilerServices;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>Up to four flags that follow from one comparison of A with B.</summary>
/// <remarks>
/// A comparison has four facts: A = B, A &lt; B unsigned, A &lt; B signed, and A - B is negative. As bits they make a number up to 15, and
/// each flag has a truth table of 16 bits that gives its value for each such number.
/// </remarks>
internal sealed class FlagWrites
{
    public const int MostFlags = 4;

    // The truth tables of the facts themselves.
    public const int Equal = 0xAAAA;
    public const int LessUnsigned = 0xCCCC;
    public const int LessSigned = 0xF0F0;
    public const int Negative = 0xFF00;

    public const int Always = 0xFFFF;
    public const int GreaterSigned = Always ^ (LessSigned | Equal);

    private readonly Flag first;
    private readonly Flag second;
    private readonly Flag third;
    private readonly Flag fourth;

    /// <param name="flags">The flags. The last is repeated if there are too few, so that setting them takes no loop.</param>
    public FlagWrites(Flag[] flags)
    {
        var last = flags.Length - 1;
        first = flags[0];
        second = flags[Math.Min(1, last)];
        third = flags[Math.Min(2, last)];
        fourth = flags[last];
    }

    /// <summary>Sets the flags, given A and B shifted up so that their sign bits are the host's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(ref ulong slots, ulong a, ulong b)
    {
        var equal = a == b ? 1 : 0;
        var lessUnsigned = a < b ? 1 : 0;
        var lessSigned = (long)a < (long)b ? 1 : 0;
        var negative = (int)((a - b) >> 63);
        var facts = equal + (2 * lessUnsigned) + (4 * lessSigned) + (8 * negative);
        first.Set(ref slots, facts);
        second.Set(ref slots, facts);
        third.Set(ref slots, facts);
        fourth.Set(ref slots, facts);
    }

    internal readonly struct Flag(int slot, int truthTable)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Set(ref ulong slots, int facts) => Unsafe.Add(ref slots, (uint)slot) = (uint)(truthTable >> facts) & 1;
    }
}

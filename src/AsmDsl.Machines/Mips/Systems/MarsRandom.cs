using AsmDsl.Execution;

namespace AsmDsl.Machines.Mips;

/// <summary>MARS's numbered generators. Each is the one that Java specifies, so that a seeded program draws the same numbers.</summary>
internal sealed class MarsRandom
{
    private const ulong Multiplier = 0x5DEECE66D, Mask = (1UL << 48) - 1;
    private const int MostGenerators = 1 << 16;

    private Dictionary<int, ulong> states = [];

    public MarsRandom Clone() => new() { states = new Dictionary<int, ulong>(states) };

    public void Seed(int generator, long seed)
    {
        if (states.Count >= MostGenerators && !states.ContainsKey(generator))
        {
            throw new MachineFault(FaultKind.MemoryLimit,
                $"a program may use at most {MostGenerators} random generators; $a0 names one, and is usually 0");
        }

        states[generator] = ((ulong)seed ^ Multiplier) & Mask;
    }

    /// <summary>Some random bits. A generator that was given no seed takes one from the run's.</summary>
    public long Next(IHost host, int generator, int bits)
    {
        if (!states.ContainsKey(generator))
        {
            Seed(generator, (long)host.NextRandom());
        }

        var state = ((states[generator] * Multiplier) + 11) & Mask;
        states[generator] = state;
        return (long)(state >> (48 - bits));
    }

    public long Below(IHost host, int generator, long bound)
    {
        var drawn = Next(host, generator, 31);
        if ((bound & (bound - 1)) == 0)
        {
            return (drawn * bound) >> 31;
        }

        // The last, incomplete run of remainders would favour the small ones.
        while (drawn - (drawn % bound) + bound - 1 > int.MaxValue)
        {
            drawn = Next(host, generator, 31);
        }

        return drawn % bound;
    }
}

using AsmDsl.Simulation.Compiling;

namespace AsmDsl.Simulation;

/// <summary>An address at which some machine has executed. Threads update it without locks: a lost update costs only time.</summary>
internal sealed class Site(ulong address, Instruction instruction)
{
    // Counting stops here, so that threads do not keep writing to a shared line of the host's cache.
    private const int MostHits = 1 << 14;

    private const int MostTargets = 64;

    public ulong Address { get; } = address;

    /// <summary>The instruction that was here last time.</summary>
    public Instruction Instruction { get; set; } = instruction;

    /// <summary>How often it has been interpreted.</summary>
    public int Hits { get; private set; }

    /// <summary>Where a computed jump here has gone.</summary>
    public ulong[] Targets { get; private set; } = [];

    /// <summary>The bits of the instruction's first unit that programs have rewritten; all of them if another unit has changed.</summary>
    public ulong ChangedBits { get; private set; }

    /// <summary>The compiled code that starts here, if any.</summary>
    public RegionEntry? Entry { get; set; }

    /// <summary>Whether the compiler has seen it, and so has no reason to start from it.</summary>
    public bool IsCovered { get; set; }

    public void NoteHit()
    {
        if (Hits < MostHits)
        {
            Hits++;
        }
    }

    public void NoteTarget(ulong target)
    {
        // By hand, because every run comes here, and the generic helpers would have to be compiled for ulong first.
        var known = Targets;
        foreach (var seen in known)
        {
            if (seen == target)
            {
                return;
            }
        }

        if (known.Length < MostTargets)
        {
            var more = new ulong[known.Length + 1];
            Array.Copy(known, more, known.Length);
            more[^1] = target;
            Targets = more;
        }
    }

    /// <summary>
    /// Looks at memory that is not about to run. Once the site is known to change, that says nothing more:
    /// it may hold a placeholder, which the program will replace first.
    /// </summary>
    public void NoteFirstChange(Instruction earlier, AddressSpace code)
    {
        if (ChangedBits == 0)
        {
            NoteChanges(earlier, code);
        }
    }

    /// <summary>Notes how a machine's memory here differs from an instruction that has been here.</summary>
    public void NoteChanges(Instruction earlier, AddressSpace code)
    {
        if (!code.Holds(Address, earlier.Bytes))
        {
            var unit = earlier.Decoded.Instructions.UnitCells;
            ChangedBits |= earlier.Decoded.Length == unit ? earlier.UnitAt(0) ^ code.Peek(Address, unit) : ulong.MaxValue;
        }
    }
}

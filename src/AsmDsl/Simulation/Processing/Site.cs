using AsmDsl.Simulation.Compiling;

namespace AsmDsl.Simulation;

/// <summary>A code address at which some machine has executed, with its profile and its compiled code.</summary>
/// <remarks>
/// All the machines of an image share a site, and update it without locks. That is safe because each property is replaced whole and is
/// only a hint. A machine compares <see cref="Instruction"/> with its own memory before it runs it, and does the same for
/// <see cref="Entry"/>. A lost hit, target or changed bit only means worse code or a later compilation.
/// </remarks>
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

    /// <summary>The bits that programs have rewritten, in an instruction of one unit. All ones if a longer one has changed.</summary>
    public ulong ChangedBits { get; private set; }

    /// <summary>The compiled code that starts here, if any.</summary>
    public RegionEntry? Entry { get; set; }

    /// <summary>Whether the compiler has seen it, and so has no reason to start from it.</summary>
    public bool IsCovered { get; set; }

    public bool IsWorthCompiling => !IsCovered && Hits >= RegionCompiler.HotVisits;

    public void NoteHit()
    {
        if (Hits < MostHits)
        {
            Hits++;
        }
    }

    public void NoteTarget(ulong target)
    {
        var known = Targets;

        // Contains would have its vector code compiled at each start of the tool.
        foreach (var each in known)
        {
            if (each == target)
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
    /// Like <see cref="NoteChanges"/>, for memory that is not about to run. Once the site is known to change, such memory says nothing
    /// more: it may hold a placeholder, which the program will replace first.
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
        if (code.Holds(Address, earlier.Bytes))
        {
            return;
        }

        var unitCells = earlier.Decoded.Instructions.UnitCells;
        var isOneUnit = earlier.Decoded.Length == unitCells;
        ChangedBits |= isOneUnit ? earlier.UnitAt(0) ^ code.Peek(Address, unitCells) : ulong.MaxValue;
    }
}

using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>The code that can be reached from one entry, and what has been found about it as a whole.</summary>
internal sealed class Routine(CodeNode entry, RoutineKind kind, Register? link)
{
    public CodeNode Entry { get; } = entry;

    public RoutineKind Kind { get; } = kind;

    /// <summary>The register that holds its return address at entry.</summary>
    public Register? Link { get; } = link;

    public string Name => Entry.Label is { } label ? $"'{label}'" : "the routine";

    /// <summary>What is known whenever it returns, or null if it never does.</summary>
    public FlowState? Exit { get; set; }

    /// <summary>Where it returns to, where that is certain, as a distance from the address that it was given.</summary>
    public long? ReturnOffset { get; set; }

    /// <summary>Whether some path goes where analysis cannot follow, so that anything may happen.</summary>
    public bool Escapes { get; set; }

    public bool MayHalt { get; set; }

    /// <summary>Whether it stores, or calls the environment.</summary>
    public bool HasEffects { get; set; }

    public bool ReadsStackArguments { get; set; }

    /// <summary>Whether it returns with the stack pointer moved, other than by taking its arguments off.</summary>
    public bool IsUnbalanced { get; set; }

    /// <summary>The locations whose values at entry it may use.</summary>
    public HashSet<int> Inputs { get; } = [];

    /// <summary>The locations whose values at entry it stores.</summary>
    public HashSet<int> Saved { get; } = [];

    /// <summary>Whether its signature names a register, which takes that one out of the convention.</summary>
    public bool NamesRegisters => Entry.Signature?.Contains(" in ") == true;

    /// <summary>
    /// Whether a location may hold something else than it did at entry. What is loaded into a register that was saved counts as restored.
    /// </summary>
    public bool Changes(int location, in Fact fact)
    {
        if (fact.Value == Known.EntryOf(location))
        {
            return false;
        }

        var restored = Saved.Contains(location) ? Provenance.Loaded : Provenance.None;
        return !fact.IsOnly(Provenance.Unset | Provenance.Kept | restored);
    }
}

namespace AsmDsl.Analysis;

/// <summary>The last thing that happened to a register. Where paths meet, it has the flags of each.</summary>
[Flags]
internal enum Provenance : short
{
    None = 0,

    /// <summary>The routine has not written it.</summary>
    Unset = 1,

    /// <summary>The routine has worked on it, but never gave it a first value.</summary>
    Accumulated = 2,

    /// <summary>The routine has put back what it held at entry.</summary>
    Kept = 4,
    Computed = 8,
    Loaded = 16,

    /// <summary>A callee or the environment changed it, perhaps to give a result.</summary>
    Returned = 32,

    /// <summary>A callee overwrote it for its own ends.</summary>
    Clobbered = 64,

    /// <summary>A call or trap left its return address in it.</summary>
    Linked = 128,

    /// <summary>Beside another flag: nothing has used the value yet.</summary>
    Unread = 256,
}

/// <summary>What is known about a register at some point.</summary>
/// <param name="Value">What it holds.</param>
/// <param name="Provenance">How it came to.</param>
/// <param name="Cause">The instruction to blame for that.</param>
internal readonly record struct Fact(Known Value, Provenance Provenance, CodeNode? Cause = null)
{
    /// <summary>Whether no path has given it a value.</summary>
    public bool IsUnset => IsOnly(Provenance.Unset | Provenance.Accumulated);

    private int Gravity => Has(Provenance.Clobbered | Provenance.Linked) ? 3 : Has(Provenance.Computed | Provenance.Accumulated) ? 2 : Cause is null ? 0 : 1;

    public bool Has(Provenance any) => (Provenance & any) != 0;

    public bool IsOnly(Provenance allowed) => (Provenance & ~(allowed | Provenance.Unread)) == 0;

    public Fact Join(in Fact other, bool mayBeUneven = false) =>
        new(Value.Join(other.Value, mayBeUneven), Provenance | other.Provenance, other.Gravity > Gravity ? other.Cause : Cause);
}

namespace AsmDsl.Analysis;

/// <summary>What is known about a register at some point.</summary>
/// <param name="Value">What it holds.</param>
/// <param name="Provenance">How it came to.</param>
/// <param name="Cause">The instruction to blame for that.</param>
internal readonly record struct Fact(Known Value, Provenance Provenance, CodeNode? Cause = null)
{
    /// <summary>Whether no path has given it a value.</summary>
    public bool IsUnset => IsOnly(Provenance.Unset | Provenance.Accumulated);

    /// <summary>Where paths meet, the cause that is kept is the one that a warning would most likely be about.</summary>
    private int BlamePriority => this switch
    {
        _ when Has(Provenance.Clobbered | Provenance.Linked) => 3,
        _ when Has(Provenance.Computed | Provenance.Accumulated) => 2,
        { Cause: not null } => 1,
        _ => 0,
    };

    public bool Has(Provenance any) => (Provenance & any) != 0;

    public bool IsOnly(Provenance allowed) => (Provenance & ~(allowed | Provenance.Unread)) == 0;

    public Fact Join(in Fact other, bool mayBeUneven = false)
    {
        var cause = other.BlamePriority > BlamePriority ? other.Cause : Cause;
        return new Fact(Value.Join(other.Value, mayBeUneven), Provenance | other.Provenance, cause);
    }
}

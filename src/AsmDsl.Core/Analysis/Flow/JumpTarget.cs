using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Where a jump goes, as it was when the jump ran.</summary>
/// <param name="Value">The address.</param>
/// <param name="Register">The register that it was worked out from, if any.</param>
/// <param name="Location">That register's location.</param>
/// <param name="Source">What was known about that register.</param>
internal readonly record struct JumpTarget(Known Value, Register? Register = null, int Location = -1, Fact Source = default)
{
    /// <summary>Whether it may be the way back from one of the routine's own calls.</summary>
    public bool IsStaleLink => Source.Has(Provenance.Linked) || Source.Value.Kind == KnownKind.Link;
}

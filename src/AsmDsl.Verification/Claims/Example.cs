namespace AsmDsl.Verification.Claims;

/// <summary>An input, with any values that a solver has chosen for what the claim's machines leave unset.</summary>
internal sealed record Example(object[] Values, IReadOnlyList<UnsetValue> Unset)
{
    public Example(object[] values)
        : this(values, [])
    {
    }
}

namespace AsmDsl.Verification.Translating;

/// <summary>A sequence of a known length. An item is asked for when C# would come to it, since it may have changed by then.</summary>
internal sealed record SymbolicSequence(int Length, Func<int, object> ItemAt)
{
    public object[] ToArray() => [.. Enumerable.Range(0, Length).Select(ItemAt)];
}

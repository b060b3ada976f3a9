namespace AsmDsl.Verification.Translating;

/// <summary>An array, for all inputs at once. Like a real one it has an identity, so a write shows through every name for it.</summary>
internal sealed class SymbolicArray(Type element, object[] items)
{
    public Type Element => element;

    /// <summary>A write replaces them all.</summary>
    public object[] Items { get; set; } = items;

    /// <summary>The real array that it started as, if there is one.</summary>
    public Array? Original { get; init; }
}

namespace AsmDsl.Semantics;

/// <summary>A pure function that the IR has no operation for, such as floating-point arithmetic.</summary>
/// <param name="Name">What to call it where it cannot be supported.</param>
/// <param name="Apply">A static method, so that compiled code can call it directly.</param>
internal sealed record Intrinsic(string Name, Func<ulong, ulong, ulong, ulong> Apply)
{
    /// <summary>
    /// A quicker way to the same result from the same three operands, for compiled code. It may require that the operands are usual
    /// ones, and may give null where it has nothing to offer. It must raise no floating-point exception but for inexactness.
    /// </summary>
    public Func<IShortcutBuilder, Value, Value, Value, Value?>? Shortcut { get; init; }
}

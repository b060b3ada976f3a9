namespace AsmDsl.Semantics;

/// <summary>A pure function that the IR has no operation for, such as floating-point arithmetic.</summary>
/// <param name="Name">What to call it where it cannot be supported.</param>
/// <param name="Apply">A static method, so that compiled code can call it directly.</param>
internal sealed record Intrinsic(string Name, Func<ulong, ulong, ulong, ulong> Apply);

namespace AsmDsl.Semantics;

/// <summary>A floating-point result in the IR, and its five bits of <see cref="FloatExceptions"/>. An unused one is not computed.</summary>
internal readonly record struct FloatValue(Value Bits, Value Raised);

using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

/// <summary>One number, or given an element type, several that are passed by address.</summary>
internal sealed record SymbolicArgument(Number[] Values, Type? Element = null, bool IsCopiedBack = false);

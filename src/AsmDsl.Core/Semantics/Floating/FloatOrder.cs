namespace AsmDsl.Semantics;

/// <summary>How two numbers compare, as three conditions in the IR.</summary>
internal readonly record struct FloatOrder(Value IsLess, Value IsEqual, Value IsGreater);

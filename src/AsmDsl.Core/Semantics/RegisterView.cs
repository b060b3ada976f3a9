namespace AsmDsl.Semantics;

/// <summary>How a register is put together from, and taken apart into, other registers.</summary>
internal sealed record RegisterView(Func<IrBuilder, Value> Read, Action<IrBuilder, Value> Write);

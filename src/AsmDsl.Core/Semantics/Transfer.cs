namespace AsmDsl.Semantics;

/// <summary>The manner of a jump.</summary>
/// <param name="Kind">Why control moves.</param>
/// <param name="IsDelayed">Whether the next instruction runs first.</param>
/// <param name="ReturnAddress">For a call: where the routine is expected to come back to.</param>
internal sealed record Transfer(TransferKind Kind, bool IsDelayed, ulong ReturnAddress = 0);

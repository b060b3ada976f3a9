namespace AsmDsl.Analysis;

/// <summary>What running one instruction showed about where control goes.</summary>
/// <param name="Stops">It certainly halts or faults.</param>
/// <param name="Jumps">Whether it jumps, or null if that depends.</param>
/// <param name="Target">Where to.</param>
internal readonly record struct StepResult(bool Stops, bool? Jumps, JumpTarget Target);

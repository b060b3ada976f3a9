namespace AsmDsl.Semantics;

/// <summary>The condition on which a whole instruction depends. Every effect of its block is guarded by it.</summary>
/// <param name="Index">The position of its one-bit value in the block. Only reads and pure operations come before that.</param>
/// <param name="Code">Names the test, so that two instructions can be seen to make the same one. Opposites differ in the low bit.</param>
internal sealed record Predicate(short Index, int Code);

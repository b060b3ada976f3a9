namespace AsmDsl.Semantics;

/// <summary>A service ends the run when the low <paramref name="Width"/> bits of a register hold one of some codes.</summary>
internal sealed record ExitCondition(Register Register, int Width, params ulong[] Codes);

namespace AsmDsl.Semantics;

/// <summary>A service ends the run when the low <paramref name="Width"/> bits of a register hold one of some codes.</summary>
internal sealed record ExitCondition(Register Register, int Width, params ulong[] Codes)
{
    /// <summary>Lists what each value of the register asks for, the codes among them, where the system has a table of that.</summary>
    public Func<Dictionary<ulong, string>> ListMeanings { get; init; } = () => [];
}

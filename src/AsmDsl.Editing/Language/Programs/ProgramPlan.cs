namespace AsmDsl.Editing.Language;

/// <summary>The program that a file is part of.</summary>
/// <param name="Choice">Its machine.</param>
/// <param name="Parts">The files that are assembled apart and linked, in order. An included file is not among them.</param>
internal sealed record ProgramPlan(MachineChoice Choice, IReadOnlyList<AssemblySource> Parts)
{
    /// <summary>Whether the file stands alone, and so may leave the imports that it declares to other files, as in <c>check</c>.</summary>
    public bool IsLoneModule { get; init; }
}

namespace AsmDsl.Editing.Language;

/// <summary>The program that a file is part of.</summary>
/// <param name="Choice">Its machine.</param>
/// <param name="Parts">The files that are assembled apart and linked, in order. An included file is not among them.</param>
internal sealed record ProgramPlan(MachineChoice Choice, IReadOnlyList<AssemblySource> Parts);

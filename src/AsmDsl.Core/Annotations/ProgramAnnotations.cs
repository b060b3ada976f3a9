namespace AsmDsl.Annotations;

/// <summary>What a program's comments say about it.</summary>
/// <param name="Summary">The lines of comment beside the first <c>@machine</c>.</param>
/// <param name="Routines">Each <c>@routine</c> that could be read.</param>
/// <param name="Data">Each <c>@data</c> that could be read.</param>
internal sealed record ProgramAnnotations(
    IReadOnlyList<string> Summary,
    IReadOnlyList<RoutineAnnotation> Routines,
    IReadOnlyList<DataAnnotation> Data);

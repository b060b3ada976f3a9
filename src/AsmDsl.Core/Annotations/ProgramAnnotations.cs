using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>What a program's comments say about it.</summary>
/// <param name="Summary">The lines of comment beside the first <c>@machine</c>.</param>
/// <param name="Routines">Each <c>@routine</c> that could be read.</param>
/// <param name="Data">Each <c>@data</c> that could be read.</param>
internal sealed record ProgramAnnotations(IReadOnlyList<string> Summary, IReadOnlyList<RoutineAnnotation> Routines, IReadOnlyList<DataAnnotation> Data);

/// <summary>A parameter or result.</summary>
/// <param name="Type">Its type.</param>
/// <param name="Name">A parameter's name; empty for a result.</param>
/// <param name="Register">The register named for it, or null to follow the calling convention.</param>
internal sealed record SignatureValue(CarriedType Type, string Name, string? Register);

/// <summary>The C# face of a routine. It has no result if it is <c>void</c>.</summary>
internal sealed record Signature(string Name, IReadOnlyList<SignatureValue> Parameters, SignatureValue? Result);

/// <summary>The label that an annotation stands before, and the comments that describe it.</summary>
/// <param name="Symbol">The label; null if there is none, which has been reported.</param>
/// <param name="Location">Where the label is defined.</param>
/// <param name="Comments">The lines of comment around the annotation.</param>
internal sealed record AnnotatedLabel(ImageSymbol? Symbol, SourceLocation Location, IReadOnlyList<string> Comments);

/// <summary>A <c>@routine</c>, with the place of its name.</summary>
internal sealed record RoutineAnnotation(Signature Signature, SourceSpan Span, AnnotatedLabel Label);

/// <summary>A <c>@data</c>.</summary>
/// <param name="Type">The type of its value or of each element.</param>
/// <param name="Length">The number of elements, or null for a single value.</param>
/// <param name="Name">The name given for its property, or null to derive one from the label.</param>
/// <param name="Span">The place of its name, or else of its type.</param>
/// <param name="Label">The label that it describes.</param>
internal sealed record DataAnnotation(CarriedType Type, int? Length, string? Name, SourceSpan Span, AnnotatedLabel Label);

using AsmDsl.Linking;

namespace AsmDsl.Annotations;

/// <summary>The label that an annotation stands before, and the comments that describe it.</summary>
/// <param name="Symbol">The label; null if there is none, which has been reported.</param>
/// <param name="Location">Where the label is defined.</param>
/// <param name="Comments">The lines of comment around the annotation.</param>
internal sealed record AnnotatedLabel(ImageSymbol? Symbol, SourceLocation Location, IReadOnlyList<string> Comments);

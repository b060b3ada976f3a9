using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>A <c>@routine</c>, with the place of its name.</summary>
internal sealed record RoutineAnnotation(Signature Signature, SourceSpan Span, AnnotatedLabel Label);

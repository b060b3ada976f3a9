using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>A <c>@data</c>.</summary>
/// <param name="Type">The type of its value or of each element.</param>
/// <param name="Length">The number of elements, or null for a single value.</param>
/// <param name="Name">The name given for its property, or null to derive one from the label.</param>
/// <param name="Span">The place of its name, or else of its type.</param>
/// <param name="Label">The label that it describes.</param>
internal sealed record DataAnnotation(CarriedType Type, int? Length, string? Name, SourceSpan Span, AnnotatedLabel Label);

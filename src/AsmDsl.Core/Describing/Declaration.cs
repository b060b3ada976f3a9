using AsmDsl.Text;

namespace AsmDsl.Describing;

/// <summary>A name that a description declares, and where it does.</summary>
internal sealed record Declaration(string Name, DeclarationKind Kind, SourceSpan Span);

using AsmDsl.Text;

namespace AsmDsl.Building;

/// <summary>Where an <see cref="AsmValue"/> is being used.</summary>
internal readonly record struct ValueSite(LabelNamer Labels, SourceSpan Span);

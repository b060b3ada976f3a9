using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Characters of a file, and what to put in their place.</summary>
internal readonly record struct TextChange(SourceSpan Old, string New);

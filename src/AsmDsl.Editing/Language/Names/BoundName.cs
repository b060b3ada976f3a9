using AsmDsl.Assembling;

namespace AsmDsl.Editing.Language;

/// <summary>A word of a file that the parser took for a symbol.</summary>
internal sealed record BoundName(Name Name, int Length, SymbolTable Table, bool IsDefinition);

using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>One place where the source names a symbol.</summary>
/// <param name="Table">The table that the symbol is in.</param>
/// <param name="Symbol">What the name meant there.</param>
/// <param name="Name">The name as it was written, without its scope. For a numeric label, its digits.</param>
/// <param name="Span">The name, perhaps with a prefix or suffix.</param>
/// <param name="IsDefinition">Whether the symbol gets its value there.</param>
internal readonly record struct SymbolMention(SymbolTable Table, Symbol Symbol, string Name, SourceSpan Span, bool IsDefinition);

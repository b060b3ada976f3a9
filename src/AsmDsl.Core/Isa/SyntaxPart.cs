namespace AsmDsl.Isa;

/// <summary>Fixed text, or an operand.</summary>
internal sealed record SyntaxPart(string Text, Operand? Operand);

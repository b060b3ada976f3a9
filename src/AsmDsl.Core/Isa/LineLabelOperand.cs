namespace AsmDsl.Isa;

/// <summary>The label at the start of the line, for a directive that gives it its own meaning. It comes first in the syntax.</summary>
internal sealed class LineLabelOperand(string name, string summary) : NameOperand(name, summary);

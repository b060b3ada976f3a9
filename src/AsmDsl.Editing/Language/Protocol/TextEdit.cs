namespace AsmDsl.Editing.Language;

/// <summary>Some text to put in the place of a range.</summary>
internal sealed record TextEdit(TextRange Range, string NewText);

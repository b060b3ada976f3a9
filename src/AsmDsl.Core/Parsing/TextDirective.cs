using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>A directive that works on the text itself, such as an include or a macro definition. The builder has none.</summary>
internal delegate void TextDirective(SourceParser parser, SourceSpan mnemonic);

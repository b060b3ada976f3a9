using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>What the parser met in one file, kept for an editor: which symbol each name stood for, and what macros there were.</summary>
internal sealed class SourceLog
{
    /// <summary>Each definition, declaration and use of a symbol, in the order of reading.</summary>
    public List<SymbolMention> Mentions { get; } = [];

    /// <summary>
    /// The stretches that were not read where they stand: macros, repeats, and branches of conditionals that were not taken.
    /// </summary>
    public List<(SourceSpan Opener, SourceSpan Body)> Blocks { get; } = [];

    public IEnumerable<string> MacroNames { get; private set; } = [];

    public NameTable<RegisterExpr>? RegisterAliases { get; private set; }

    /// <summary>Forgets any earlier pass over the file.</summary>
    public void StartPass(SourceParser parser)
    {
        Mentions.Clear();
        Blocks.Clear();
        parser.Layout.Symbols.Mentions = Mentions;
        MacroNames = parser.Macros.Names;
        RegisterAliases = parser.RegisterAliases;
    }
}

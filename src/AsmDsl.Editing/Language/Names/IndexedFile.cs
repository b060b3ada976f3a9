using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>One file of a program, as tokens.</summary>
internal sealed class IndexedFile(ProgramSnapshot program, string path, SourceText text)
{
    public ProgramSnapshot Program { get; } = program;

    public string Path { get; } = path;

    public SourceText Text { get; } = text;

    /// <summary>The tokens in order. None overlaps another.</summary>
    public List<Token> Tokens { get; } = [];

    /// <summary>The names that the parser has bound, by where they start.</summary>
    public Dictionary<int, BoundName> Bound { get; } = [];

    /// <summary>The end of each comment that the parser found, by its start. Some dialects' comments have no marker.</summary>
    public Dictionary<int, int> Comments { get; } = [];

    /// <summary>The stretches that the parser did not read where they stand, such as the bodies of macros.</summary>
    public HashSet<(int Opener, int Start, int End)> Blocks { get; } = [];

    public bool IsInBlock(int offset) => Blocks.Any(block => block.Start <= offset && offset < block.End);

    /// <summary>Whether two places are in one block, to which the line that opens it counts too.</summary>
    public bool AreInOneBlock(int first, int second) =>
        Blocks.Any(block => block.Opener <= Math.Min(first, second) && Math.Max(first, second) < block.End);

    /// <summary>The token that a cursor is in, or else just after.</summary>
    public Token? TokenAt(int offset) => LastStartingBy(offset) is { } token && offset <= token.End ? token : null;

    public Token? LastStartingBy(int offset) => Tokens.ElementAtOrDefault(IndexFrom(offset + 1) - 1);

    /// <summary>The tokens that start in a range.</summary>
    public List<Token> Between(int start, int end) => Tokens[IndexFrom(start)..IndexFrom(Math.Max(start, end))];

    public List<Token> OnLine(int line) => Between(Text.Line(line).Start, Text.Line(line).End);

    private int IndexFrom(int offset)
    {
        var low = 0;
        var high = Tokens.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Tokens[middle].Start < offset)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}

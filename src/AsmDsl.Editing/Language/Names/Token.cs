using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>One word, constant or comment of a file as the user wrote it. Punctuation has no tokens.</summary>
internal sealed class Token(IndexedFile file, int start, int length, TokenKind kind)
{
    public IndexedFile File { get; } = file;

    public int Start { get; } = start;

    public int End { get; } = start + length;

    public TokenKind Kind { get; } = kind;

    /// <summary>The mnemonic of its statement, if that comes before it.</summary>
    public Token? Mnemonic { get; init; }

    /// <summary>Whether it stands where a label does.</summary>
    public bool IsInLabelPlace { get; init; }

    /// <summary>What it names, if the program defines or uses that.</summary>
    public Name? Name { get; set; }

    public bool IsDefinition { get; set; }

    public SourceSpan Span => new(File.Text, Start, End - Start);

    public string Text => field ??= Span.Text;

    public int Line => File.Text.LineAt(Start);

    public TextRange Range => TextRange.Of(Span);

    public char Before => Start > 0 ? File.Text.Text[Start - 1] : '\n';

    public char After => End < File.Text.Text.Length ? File.Text.Text[End] : '\n';
}

using System.Text;

namespace AsmDsl.Text;

/// <summary>Text that a macro or preprocessor made. Every character maps back to something that the user wrote.</summary>
internal sealed class ExpandedText : SourceText
{
    private const int LongestNote = 200;

    private readonly int[] starts;
    private readonly Piece[] pieces;

    private ExpandedText(string path, string text, int[] starts, Piece[] pieces)
        : base(path, text)
    {
        this.starts = starts;
        this.pieces = pieces;
        IsWindows1252 = pieces is [{ Source.Origin: SourceText { IsWindows1252: true } }, ..];
    }

    /// <summary>The span of a file that has these very characters, or null if a macro made any of them.</summary>
    public static SourceSpan? CopiedFrom(SourceSpan span)
    {
        while (span.Origin is ExpandedText expanded)
        {
            var source = expanded.SourceOf(span.Start, span.Length);
            if (source.Origin is null || !expanded.pieces[expanded.PieceAt(span.Start)].IsCopy || source.Length != span.Length)
            {
                return null;
            }

            span = source;
        }

        return span;
    }

    public override SourceLocation Locate(int start, int length) => SourceOf(start, length).Location;

    public override string? NoteAt(int start)
    {
        if (pieces.Length > 0 && pieces[PieceAt(start)].IsCopy)
        {
            return null;
        }

        var line = Line(LineAt(start));
        var shown = line with { Length = Math.Min(line.Length, LongestNote) };
        return $"expands to: {shown.Text.Trim()}";
    }

    private SourceSpan SourceOf(int start, int length)
    {
        if (pieces.Length == 0)
        {
            return default;
        }

        var index = PieceAt(start);
        var (source, isCopy) = pieces[index];
        var offset = Math.Min(start - starts[index], source.Length);
        return isCopy ? new SourceSpan(source.Origin, source.Start + offset, Math.Min(length, source.Length - offset)) : source;
    }

    private int PieceAt(int offset)
    {
        var found = Array.BinarySearch(starts, offset);
        return found >= 0 ? found : ~found - 1;
    }

    private readonly record struct Piece(SourceSpan Source, bool IsCopy);

    /// <summary>Collects the pieces of an expansion.</summary>
    internal sealed class Builder(string path)
    {
        private readonly StringBuilder text = new();
        private readonly List<int> starts = [];
        private readonly List<Piece> pieces = [];

        public int Length => text.Length;

        /// <summary>Adds source text unchanged, so that each character keeps its own line and column.</summary>
        public Builder Copy(SourceSpan source) => Add(source.Text, new Piece(source, IsCopy: true));

        /// <summary>Adds text that stands for <paramref name="cause"/> as a whole, such as the body of a macro call.</summary>
        public Builder Insert(string made, SourceSpan cause) => Add(made, new Piece(cause, IsCopy: false));

        public ExpandedText Build() => new(path, text.ToString(), [.. starts], [.. pieces]);

        private Builder Add(string added, Piece piece)
        {
            if (added.Length > 0)
            {
                starts.Add(text.Length);
                pieces.Add(piece);
                text.Append(added);
            }

            return this;
        }
    }
}

using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.M4;

/// <summary>m4's output and its diversions, with the origin of every character.</summary>
internal sealed class M4Output
{
    private readonly SortedDictionary<int, List<Piece>> diversions = new() { [0] = [] };

    /// <summary>The diversion that is written to. A negative one discards.</summary>
    public int Current { get; set; }

    public void Write(string text, SourceSpan origin, bool isCopy)
    {
        if (Target() is not { } pieces)
        {
            return;
        }

        var last = pieces.Count > 0 ? pieces[pieces.Count - 1] : null;
        if (isCopy && last is not null && last.IsCopyBefore(origin))
        {
            last.Span = last.Span with { Length = last.Span.Length + text.Length };
        }
        else if (isCopy)
        {
            pieces.Add(new Piece(null) { Span = origin with { Length = text.Length } });
        }
        else if (last?.Made is { } made && last.Span == origin)
        {
            made.Append(text);
        }
        else
        {
            pieces.Add(new Piece(new StringBuilder(text)) { Span = origin });
        }
    }

    public void UndivertAll() => Array.ForEach([.. diversions.Keys], Undivert);

    public void Undivert(int number)
    {
        var isOther = number > 0 && number != Current;
        if (isOther && diversions.TryGetValue(number, out var pieces))
        {
            diversions.Remove(number);
            Target()?.AddRange(pieces);
        }
    }

    public ExpandedText Build(string path)
    {
        var text = new ExpandedText.Builder(path);
        foreach (var piece in diversions[0])
        {
            if (piece.Made is null)
            {
                text.Copy(piece.Span);
            }
            else
            {
                text.Insert(piece.Made.ToString(), piece.Span);
            }
        }

        return text.Build();
    }

    private List<Piece>? Target()
    {
        if (Current < 0)
        {
            return null;
        }

        return diversions.TryGetValue(Current, out var pieces) ? pieces : diversions[Current] = [];
    }

    /// <summary>A run of output: a copy of its span, or the text that the macro call at its span has made.</summary>
    private sealed record Piece(StringBuilder? Made)
    {
        public SourceSpan Span { get; set; }

        public bool IsCopyBefore(SourceSpan next) => Made is null && Span.Origin == next.Origin && Span.End == next.Start;
    }
}

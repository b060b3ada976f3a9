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
        if (isCopy && last is { Made: null } && last.Span.Origin == origin.Origin && last.Span.End == origin.Start)
        {
            last.Span = last.Span with { Length = last.Span.Length + text.Length };
        }
        else if (!isCopy && last?.Made is { } made && last.Span == origin)
        {
            made.Append(text);
        }
        else
        {
            pieces.Add(new Piece(isCopy ? null : new StringBuilder(text)) { Span = isCopy ? origin with { Length = text.Length } : origin });
        }
    }

    public void UndivertAll() => Array.ForEach([.. diversions.Keys], Undivert);

    public void Undivert(int number)
    {
        if (number > 0 && number != Current && diversions.TryGetValue(number, out var pieces))
        {
            diversions.Remove(number);
            Target()?.AddRange(pieces);
        }
    }

    public ExpandedText Build(string path)
    {
        var text = new ExpandedText.Builder(path);
        diversions[0].ForEach(piece => _ = piece.Made is null ? text.Copy(piece.Span) : text.Insert(piece.Made.ToString(), piece.Span));
        return text.Build();
    }

    private List<Piece>? Target() => Current < 0 ? null : diversions.TryGetValue(Current, out var pieces) ? pieces : diversions[Current] = [];

    private sealed record Piece(StringBuilder? Made)
    {
        public SourceSpan Span { get; set; }
    }
}

using System.Collections.Immutable;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

/// <summary>A string, as the pieces that it has in each of several cases that share no input.</summary>
internal sealed record SymbolicText(IReadOnlyList<(Term When, ImmutableList<TextPiece> Pieces)> Cases)
{
    public static SymbolicText Of(TermPool terms, ImmutableList<TextPiece> pieces) => new([(terms.True, pieces)]);

    public static SymbolicText Of(TermPool terms, string text) => Of(terms, TextPiece.Spell(terms, text));

    public static SymbolicText Select(Term condition, SymbolicText whenSet, SymbolicText whenClear) => new(
    [
        .. whenSet.Cases.Select(each => (each.When & condition, each.Pieces)),
        .. whenClear.Cases.Select(each => (each.When & !condition, each.Pieces)),
    ]);

    public SymbolicText Append(SymbolicText other) => new([.. Pairs(other).Select(pair => (pair.When, pair.First.AddRange(pair.Second)))]);

    public IEnumerable<(Term When, ImmutableList<TextPiece> First, ImmutableList<TextPiece> Second)> Pairs(SymbolicText other) =>
        Cases.SelectMany(a => other.Cases.Select(b => (When: a.When & b.When, a.Pieces, b.Pieces))).Where(pair => !pair.When.IsFalse);

    /// <summary>The inputs for which it has a character that is not one byte of UTF-8.</summary>
    public Term IsBeyondAscii(TermPool terms) => Cases
        .SelectMany(each => each.Pieces.Where(piece => !piece.IsNumeral).Select(piece => each.When & !piece.Value.IsBetween(0, 127)))
        .Aggregate(terms.False, (any, each) => any | each);
}

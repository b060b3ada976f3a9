using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;
using System.Text;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.Terms;

/// <summary>One character of a text, or a whole number in decimal.</summary>
internal readonly record struct TextPiece(Number Value, bool IsNumeral)
{
    /// <summary>The character, if it is the same for every input.</summary>
    public char? Literal => !IsNumeral && Value.Constant is { } code ? (char)code : null;

    public static TextPiece Character(Term code) => new(new Number(code.Resize(NumberType.Char.Width), NumberType.Char), IsNumeral: false);

    public static ImmutableList<TextPiece> Spell(TermPool terms, string text) => [.. text.Select(code => Character(terms.Constant(code, NumberType.Char.Width)))];

    public static ImmutableList<TextPiece> Numeral(Number value) =>
        value.Constant is { } constant ? Spell(value.Term.Pool, constant.ToString(CultureInfo.InvariantCulture)) : [new TextPiece(value, IsNumeral: true)];

    /// <summary>When two texts are equal, or null if that depends on where one number's digits end.</summary>
    public static Term? AreEqual(TermPool terms, IReadOnlyList<TextPiece> first, IReadOnlyList<TextPiece> second)
    {
        if (first.SequenceEqual(second))
        {
            return terms.True;
        }

        var (left, right) = first.Concat(second).Any(piece => piece.IsNumeral) ? (Words(terms, first), Words(terms, second)) : (first, second);
        return left is null || right is null ? null
            : left.Count != right.Count ? terms.False
            : left.Zip(right, (a, b) => a.IsNumeral == b.IsNumeral ? a.Value.Is(b.Value) : terms.False).Aggregate(terms.True, (all, each) => all & each);
    }

    /// <summary>Joins each run of digits that a numeral could have spelt, so that equal texts have equal pieces. Null if a numeral could run into a neighbour.</summary>
    private static List<TextPiece>? Words(TermPool terms, IReadOnlyList<TextPiece> text)
    {
        var words = new List<TextPiece>();
        for (var start = 0; start < text.Count;)
        {
            if (text[start] is { IsNumeral: false, Literal: null })
            {
                return null;
            }

            var end = start + 1;
            while ((IsDigits(start) || text[start].Literal == '-') && end < text.Count && IsDigits(end))
            {
                end++;
            }

            var run = text.Skip(start).Take(end - start).ToList();
            if (run.Count > 1 && run.Exists(piece => piece.IsNumeral))
            {
                return null;
            }

            var spelt = run.Aggregate(new StringBuilder(), (letters, piece) => letters.Append(piece.Literal)).ToString();
            var isPlain = BigInteger.TryParse(spelt, CultureInfo.InvariantCulture, out var value) && value.ToString(CultureInfo.InvariantCulture) == spelt;
            var type = value.GetBitLength() < 64 ? NumberType.Long : NumberType.Unbounded;
            words.AddRange(isPlain ? [new TextPiece(new Number(terms.Constant(value, type.Width), type), IsNumeral: true)] : run);
            start = end;
        }

        return words;

        bool IsDigits(int index) => text[index].IsNumeral || text[index].Literal is >= '0' and <= '9';
    }
}

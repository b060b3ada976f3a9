using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.Terms;

/// <summary>One character of a text, or a whole number in decimal.</summary>
internal readonly record struct TextPiece(Number Value, bool IsNumeral)
{
    /// <summary>The character, if it is the same for every input.</summary>
    public char? Literal => !IsNumeral && Value.Constant is { } code ? (char)code : null;

    private bool IsDigits => IsNumeral || Literal is >= '0' and <= '9';

    public static TextPiece Character(Term code) => new(new Number(code.Resize(NumberType.Char.Width), NumberType.Char), IsNumeral: false);

    public static ImmutableList<TextPiece> Spell(TermPool terms, string text) =>
        [.. text.Select(code => Character(terms.Constant(code, NumberType.Char.Width)))];

    public static ImmutableList<TextPiece> Numeral(Number value) => value.Constant is { } constant
        ? Spell(value.Term.Pool, constant.ToString(CultureInfo.InvariantCulture))
        : [new TextPiece(value, IsNumeral: true)];

    /// <summary>When two texts are equal, or null if that depends on where one number's digits end.</summary>
    public static Term? AreEqual(TermPool terms, IReadOnlyList<TextPiece> first, IReadOnlyList<TextPiece> second)
    {
        if (first.SequenceEqual(second))
        {
            return terms.True;
        }

        var hasNumerals = first.Concat(second).Any(piece => piece.IsNumeral);
        var left = hasNumerals ? JoinDigits(terms, first) : first;
        var right = hasNumerals ? JoinDigits(terms, second) : second;
        if (left is null || right is null)
        {
            return null;
        }

        if (left.Count != right.Count)
        {
            return terms.False;
        }

        return left
            .Zip(right, (a, b) => a.IsNumeral == b.IsNumeral ? a.Value.Is(b.Value) : terms.False)
            .Aggregate(terms.True, (all, each) => all & each);
    }

    /// <summary>
    /// Joins each run of digits that a numeral could have spelt, so that equal texts have equal pieces.
    /// Null if a numeral could run into a neighbour.
    /// </summary>
    private static List<TextPiece>? JoinDigits(TermPool terms, IReadOnlyList<TextPiece> text)
    {
        var joined = new List<TextPiece>();
        var start = 0;
        while (start < text.Count)
        {
            // A character that depends on the inputs may be a digit.
            if (text[start] is { IsNumeral: false, Literal: null })
            {
                return null;
            }

            var run = RunAt(text, start);
            if (run.Count > 1 && run.Exists(piece => piece.IsNumeral))
            {
                return null;
            }

            joined.AddRange(AsNumeral(terms, run) is { } numeral ? [numeral] : run);
            start += run.Count;
        }

        return joined;
    }

    /// <summary>The piece at a position, and if it can start a number, all the digits after it.</summary>
    private static List<TextPiece> RunAt(IReadOnlyList<TextPiece> text, int start)
    {
        List<TextPiece> run = [text[start]];
        if (text[start].IsDigits || text[start].Literal == '-')
        {
            run.AddRange(text.Skip(start + 1).TakeWhile(piece => piece.IsDigits));
        }

        return run;
    }

    /// <summary>The numeral that is spelt exactly so, if there is one. No numeral is spelt <c>007</c> or <c>-0</c>.</summary>
    private static TextPiece? AsNumeral(TermPool terms, List<TextPiece> run)
    {
        var spelt = string.Concat(run.Select(piece => piece.Literal));
        var isNumber = BigInteger.TryParse(spelt, CultureInfo.InvariantCulture, out var value);
        if (!isNumber || value.ToString(CultureInfo.InvariantCulture) != spelt)
        {
            return null;
        }

        var type = value.GetBitLength() < 64 ? NumberType.Long : NumberType.Unbounded;
        return new TextPiece(new Number(terms.Constant(value, type.Width), type), IsNumeral: true);
    }
}

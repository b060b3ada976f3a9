using System.Text;
using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Describing.Tables;

/// <summary>Checks that no bits have two meanings, and that every row without a meaning spells bits that have one.</summary>
internal sealed class Overlaps(bool isDecimal)
{
    private int steps;

    /// <summary>Checks a row against those with a meaning that come before it.</summary>
    public void RequireNone(RowBits row, IEnumerable<RowBits> earlier)
    {
        foreach (var other in earlier)
        {
            if (FindShared(row, other) is not { } shared)
            {
                continue;
            }

            var areOnlyFixed = other.Encoding.Choices.Count + row.Encoding.Choices.Count == 0;
            var isCovered = areOnlyFixed && shared.Count == row.Encoding.Fixed.Count;
            if (other.IsSpecial && !isCovered)
            {
                continue;
            }

            var advice = "change one, or if one is an exception to the other, put it first and start its bits with 'special'";
            if (isCovered && (other.IsSpecial || other.Encoding.Fixed.Count == row.Encoding.Fixed.Count))
            {
                advice = "change one, or if this is only another way to write that, leave out its meaning";
            }

            var message = $"'{row.Title}' and '{other.Title}' of line {other.Span.Location.Line} both match {Spell(shared, row, other)}";
            throw new DescriptionException(Rules.OverlappingEncodings, row.Span, $"{message}; {advice}");
        }
    }

    /// <summary>The rows whose bits a row without a meaning can spell.</summary>
    public List<T> RequireSome<T>(RowBits row, IEnumerable<T> rows, Func<T, RowBits> bitsOf)
    {
        var spelled = rows.Where(other => FindShared(row, bitsOf(other)) is not null).ToList();
        return spelled.Count > 0 ? spelled : throw DescriptionException.Impossible(
            row.Span, $"'{row.Title}' has no meaning after its summary, and no other row gives these bits one; it may be 'nothing'");
    }

    private KnownBits? FindShared(RowBits a, RowBits b) => a.Encoding.Fixed.AgreesWith(b.Encoding.Fixed)
        ? Search(a.Encoding.Fixed.With(b.Encoding.Fixed), [.. a.Encoding.Choices, .. b.Encoding.Choices], a)
        : null;

    /// <summary>Takes a choice for each operand in turn, starting with the operand that has the fewest left.</summary>
    private KnownBits? Search(KnownBits known, List<KnownBits[]> open, RowBits row)
    {
        if (steps > DescriptionLimits.OverlapSteps)
        {
            throw DescriptionException.Consequence();
        }

        steps += 1 + open.Sum(choices => choices.Length);
        if (steps > DescriptionLimits.OverlapSteps)
        {
            throw DescriptionException.Limit(row.Span, "it takes too long to tell whether the rows overlap; give them more fixed bits");
        }

        var left = open.Select(choices => Array.FindAll(choices, known.AgreesWith)).OrderBy(choices => choices.Length).ToList();
        if (left is not [var fewest, ..])
        {
            return known;
        }

        left.RemoveAt(0);
        return fewest.Select(choice => Search(known.With(choice), left, row)).FirstOrDefault(found => found is not null);
    }

    /// <summary>Some bits that both rows match, in groups of four.</summary>
    private string Spell(KnownBits shared, RowBits a, RowBits b)
    {
        var width = Math.Max(a.Pattern.Width, b.Pattern.Width);
        var text = new StringBuilder();
        for (var start = 0; start < width; start += DecimalDigits.BitsPerDigit)
        {
            var length = Math.Min(DecimalDigits.BitsPerDigit, width - start);
            var group = Enumerable.Range(start, length).Select(bit => shared[bit] == true ? 1 : 0);
            text.Append(isDecimal ? $"{group.Aggregate((digit, bit) => (digit * 2) + bit)}" : string.Concat(group) + " ");
        }

        return text.ToString().TrimEnd();
    }
}

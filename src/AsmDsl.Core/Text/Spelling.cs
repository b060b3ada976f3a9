namespace AsmDsl.Text;

/// <summary>Finds the name that a mistyped one was most likely meant to be.</summary>
internal static class Spelling
{
    private const int MostCandidates = 20_000;
    private const int LongestName = 64;

    /// <summary>A clause to end a message with, or nothing if no candidate is close.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates)
    {
        var (best, bestDistance) = ((string?)null, name.Length switch { <= 2 => 1, <= 5 => 2, <= LongestName => 3, _ => 0 });
        foreach (var candidate in candidates.Take(MostCandidates))
        {
            var distance = Math.Abs(candidate.Length - name.Length) > bestDistance || candidate == name || name.Length > LongestName
                ? int.MaxValue
                : Distance(name, 0, candidate, 0, bestDistance);
            if (distance < bestDistance || (distance == bestDistance && best is not null && string.CompareOrdinal(candidate, best) < 0))
            {
                (best, bestDistance) = (candidate, distance);
            }
        }

        return best is null ? string.Empty : $"; did you mean '{best}'?";
    }

    /// <summary>
    /// The insertions, deletions, changes and swaps of neighbours that turn the rest of one name into the rest of another, letter case aside.
    /// It stops counting at one more than <paramref name="most"/>.
    /// </summary>
    private static int Distance(string from, int i, string to, int j, int most)
    {
        for (; Same(i, j); i++, j++)
        {
        }

        var gap = Math.Abs(from.Length - i - (to.Length - j));
        if (i == from.Length || j == to.Length || gap > most || most == 0)
        {
            return i == from.Length || j == to.Length ? Math.Min(gap, most + 1) : most + 1;
        }

        var rest = Math.Min(Distance(from, i + 1, to, j + 1, most - 1), Math.Min(Distance(from, i + 1, to, j, most - 1), Distance(from, i, to, j + 1, most - 1)));
        return 1 + (Same(i, j + 1) && Same(i + 1, j) ? Math.Min(rest, Distance(from, i + 2, to, j + 2, most - 1)) : rest);

        bool Same(int a, int b) => a < from.Length && b < to.Length && (from[a] == to[b] || char.ToUpperInvariant(from[a]) == char.ToUpperInvariant(to[b]));
    }
}

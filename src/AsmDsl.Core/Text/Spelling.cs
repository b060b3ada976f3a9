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
            var distance = Math.Abs(candidate.Length - name.Length) > bestDistance || candidate == name || name.Length > LongestName ? int.MaxValue : Distance(name, candidate);
            if (distance < bestDistance || (distance == bestDistance && best is not null && string.CompareOrdinal(candidate, best) < 0))
            {
                (best, bestDistance) = (candidate, distance);
            }
        }

        return best is null ? string.Empty : $"; did you mean '{best}'?";
    }

    /// <summary>The insertions, deletions, changes and swaps of neighbours that turn one name into another, letter case aside.</summary>
    private static int Distance(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (Same(i, j) ? 0 : 1));
                if (i > 1 && j > 1 && Same(i, j - 1) && Same(i - 1, j))
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[from.Length, to.Length];

        bool Same(int i, int j) => char.ToUpperInvariant(from[i - 1]) == char.ToUpperInvariant(to[j - 1]);
    }
}

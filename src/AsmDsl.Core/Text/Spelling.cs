namespace AsmDsl.Text;

/// <summary>Finds the name that a mistyped one was most likely meant to be.</summary>
internal static class Spelling
{
    private const int MostCandidates = 20_000;
    private const int LongestName = 64;

    /// <summary>A clause to end a message with, or nothing if no candidate is close.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates) => Offer(Nearest(name, candidates));

    /// <summary>A clause to end a message with, or nothing if there is no word to offer.</summary>
    public static string Offer(string? word) => word is null ? string.Empty : $"; did you mean '{word}'?";

    /// <summary>The closest candidate other than the name itself, or null if none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        // A suggestion must be nearer than this. Of those that are equally near, the first in ordinal order wins.
        var bestDistance = name.Length switch
        {
            <= 2 => 1,
            <= 5 => 2,
            _ => 3,
        };
        string? best = null;
        foreach (var candidate in candidates.Take(MostCandidates))
        {
            if (candidate == name || Math.Abs(candidate.Length - name.Length) > bestDistance)
            {
                continue;
            }

            var distance = Distance(name, 0, candidate, 0, bestDistance);
            var winsTie = distance == bestDistance && best is not null && string.CompareOrdinal(candidate, best) < 0;
            if (distance < bestDistance || winsTie)
            {
                best = candidate;
                bestDistance = distance;
            }
        }

        return best;
    }

    /// <summary>
    /// The insertions, deletions, changes and swaps of neighbours that turn the rest of one name into the rest of another, letter case
    /// aside. It stops counting at one more than <paramref name="most"/>.
    /// </summary>
    private static int Distance(string from, int i, string to, int j, int most)
    {
        while (Same(i, j))
        {
            i++;
            j++;
        }

        var lengthDifference = Math.Abs(from.Length - i - (to.Length - j));
        if (i == from.Length || j == to.Length)
        {
            return Math.Min(lengthDifference, most + 1);
        }

        if (lengthDifference > most || most == 0)
        {
            return most + 1;
        }

        var afterChange = Distance(from, i + 1, to, j + 1, most - 1);
        var afterDeletion = Distance(from, i + 1, to, j, most - 1);
        var afterInsertion = Distance(from, i, to, j + 1, most - 1);
        var rest = Math.Min(afterChange, Math.Min(afterDeletion, afterInsertion));
        if (Same(i, j + 1) && Same(i + 1, j))
        {
            var afterSwap = Distance(from, i + 2, to, j + 2, most - 1);
            rest = Math.Min(rest, afterSwap);
        }

        return 1 + rest;

        bool Same(int a, int b) => a < from.Length && b < to.Length && SameLetter(from[a], to[b]);
    }

    private static bool SameLetter(char a, char b) => a == b || char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}

namespace AsmDsl.Linking;

/// <summary>Sorts without changing the order of equals.</summary>
internal static class StableOrder
{
    private const int Few = 16;

    /// <summary>A program has few sections, and <c>OrderBy</c> has no precompiled code for such keys: compiling it would slow every start.</summary>
    public static List<T> By<T>(IEnumerable<T> items, Comparison<T> compare)
    {
        var sorted = new List<T>(items);
        if (sorted.Count > Few && !IsSorted(sorted, compare))
        {
            return [.. sorted.OrderBy(item => item, Comparer<T>.Create(compare))];
        }

        for (var i = 1; i < sorted.Count; i++)
        {
            for (var j = i; j > 0 && compare(sorted[j - 1], sorted[j]) > 0; j--)
            {
                (sorted[j - 1], sorted[j]) = (sorted[j], sorted[j - 1]);
            }
        }

        return sorted;
    }

    private static bool IsSorted<T>(List<T> items, Comparison<T> compare)
    {
        var next = 1;
        while (next < items.Count && compare(items[next - 1], items[next]) <= 0)
        {
            next++;
        }

        return next >= items.Count;
    }
}

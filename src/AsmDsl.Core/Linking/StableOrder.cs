namespace AsmDsl.Linking;

/// <summary>Sorts sections, segments and modules without changing the order of equals.</summary>
/// <remarks>
/// Every run sorts a few of these, and <c>OrderBy</c> must first be compiled for their keys and load the vector libraries. That costs
/// about 6% of the start-up of <c>asmdsl run</c> (2%, 7% and 8% in three comparisons), so a short list gets an insertion sort instead.
/// So does one that is in order already, which that sort only passes over.
/// </remarks>
internal static class StableOrder
{
    private const int Few = 16;

    public static List<T> By<T>(IEnumerable<T> items, Comparison<T> compare)
    {
        var sorted = new List<T>(items);
        if (sorted.Count > Few && !IsInOrder(sorted, compare))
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

    private static bool IsInOrder<T>(List<T> items, Comparison<T> compare)
    {
        for (var i = 1; i < items.Count; i++)
        {
            if (compare(items[i - 1], items[i]) > 0)
            {
                return false;
            }
        }

        return true;
    }
}

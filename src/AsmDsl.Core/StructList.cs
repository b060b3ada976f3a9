using System.Collections;

namespace AsmDsl;

/// <summary>
/// A list for our own structs on the tool's way to running a program. The runtime's generic code cannot be precompiled for
/// them, and compiling each of its methods costs a quarter of a millisecond at start-up. This can be.
/// </summary>
internal sealed class StructList<T> : IReadOnlyList<T>
    where T : struct
{
    private T[] items = new T[8];

    public int Count { get; private set; }

    public T this[int index] => items[index < Count ? index : -1];

    public void Add(in T item)
    {
        items = Count < items.Length ? items : items.Resized(Count * 2);
        items[Count++] = item;
    }

    /// <summary>Drops all but the first few.</summary>
    public void Truncate(int count) => Count = Math.Min(count, Count);

    public T[] ToArray() => items.Resized(Count);

    public IEnumerator<T> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
        {
            yield return items[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>What <see cref="Array"/> has for arrays of structs, here for the same reason as <see cref="StructList{T}"/>.</summary>
internal static class StructArrays
{
    public static T[] Resized<T>(this T[] items, int length)
        where T : struct
    {
        var resized = new T[length];
        Array.Copy(items, resized, Math.Min(length, items.Length));
        return resized;
    }

    public static void ForEach<T>(this T[] items, Action<T> action)
        where T : struct
    {
        foreach (var item in items)
        {
            action(item);
        }
    }

    public static T[] ConvertAll<T>(this T[] items, Func<T, T> convert)
        where T : struct
    {
        var converted = new T[items.Length];
        for (var i = 0; i < items.Length; i++)
        {
            converted[i] = convert(items[i]);
        }

        return converted;
    }
}

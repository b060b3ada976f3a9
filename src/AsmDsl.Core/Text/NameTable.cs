namespace AsmDsl.Text;

/// <summary>A hash table that is searched by a range of a string, so that reading a known word allocates nothing.</summary>
/// <remarks>
/// It uses linear probing, and is never more than half full. The key of a short ASCII name is its characters as digits in base 131,
/// which is exact, so equal keys need no comparison. The key of any other name is a hash, and is negative.
/// </remarks>
internal sealed class NameTable<T>(bool ignoreCase)
    where T : class
{
    private const int LongestExactName = 8;
    private const int KeyBase = 131;
    private const ulong FibonacciMultiplier = 0x9E3779B97F4A7C15;

    private Entry[] entries = new Entry[32];
    private int count;

    public IEnumerable<string> Names => entries.Where(entry => entry.Name is not null).Select(entry => entry.Name!);

    public bool IsEmpty => count == 0;

    public T? Find(string name) => Find(name, 0, name.Length);

    public T? Find(string text, int start, int length)
    {
        if (count == 0)
        {
            return null;
        }

        var key = KeyOf(text, start, length);
        return entries[SlotOf(text, start, length, key)].Value;
    }

    public void Set(string name, T value)
    {
        var key = KeyOf(name, 0, name.Length);
        ref var entry = ref entries[SlotOf(name, 0, name.Length, key)];
        if (entry.Name is null)
        {
            count++;
        }

        entry = new Entry(name, key, value);
        if (count * 2 > entries.Length)
        {
            Grow();
        }
    }

    private void Grow()
    {
        var old = entries;
        entries = new Entry[old.Length * 4];
        foreach (var entry in old)
        {
            if (entry.Name is not null)
            {
                entries[SlotOf(entry.Name, 0, entry.Name.Length, entry.Key)] = entry;
            }
        }
    }

    /// <summary>The slot that holds a name, or the empty one where it would go.</summary>
    private int SlotOf(string text, int start, int length, long key)
    {
        var table = entries;
        var mask = table.Length - 1;
        var isExact = key >= 0;
        var hash = (int)(((ulong)key * FibonacciMultiplier) >> 40);
        for (var slot = hash & mask; ; slot = (slot + 1) & mask)
        {
            ref var entry = ref table[slot];
            if (entry.Name is null)
            {
                return slot;
            }

            if (entry.Key == key && (isExact || Matches(entry.Name, text, start, length)))
            {
                return slot;
            }
        }
    }

    private bool Matches(string name, string text, int start, int length)
    {
        if (name.Length != length)
        {
            return false;
        }

        for (var i = 0; i < name.Length; i++)
        {
            if (Fold(name[i]) != Fold(text[start + i]))
            {
                return false;
            }
        }

        return true;
    }

    private long KeyOf(string text, int start, int length)
    {
        var key = 1L;
        var bitsSeen = 0;
        for (var i = start; i < start + length; i++)
        {
            bitsSeen |= text[i];
            key = (key * KeyBase) + Fold(text[i]);
        }

        var isExact = length <= LongestExactName && bitsSeen < 128;
        return isExact ? key : key | long.MinValue;
    }

    private char Fold(char c) => c is >= 'A' and <= 'Z' && ignoreCase ? (char)(c - 'A' + 'a') : c;

    private readonly record struct Entry(string? Name, long Key, T? Value);
}

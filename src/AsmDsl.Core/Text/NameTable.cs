namespace AsmDsl.Text;

/// <summary>A hash table that is searched by a range of a string, so that reading a known word allocates nothing.</summary>
internal sealed class NameTable<T>(bool ignoreCase)
    where T : class
{
    private const int LongestExactName = 8;
    private const ulong Scramble = 0x9E3779B97F4A7C15;

    private Entry[] entries = new Entry[32];
    private int count;

    public IEnumerable<string> Names => entries.Where(entry => entry.Name is not null).Select(entry => entry.Name!);

    public T? Find(string name) => Find(name, 0, name.Length);

    public T? Find(string text, int start, int length) => count == 0 ? null : entries[SlotOf(text, start, length, KeyOf(text, start, length))].Value;

    public void Set(string name, T value)
    {
        var key = KeyOf(name, 0, name.Length);
        ref var entry = ref entries[SlotOf(name, 0, name.Length, key)];
        count += entry.Name is null ? 1 : 0;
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

    private int SlotOf(string text, int start, int length, long key)
    {
        var table = entries;
        for (var slot = (int)(((ulong)key * Scramble) >> 40); ; slot++)
        {
            ref var entry = ref table[slot &= table.Length - 1];
            if (entry.Name is null || (entry.Key == key && (key >= 0 || (entry.Name.Length == length && Matches(entry.Name, text, start)))))
            {
                return slot;
            }
        }
    }

    private bool Matches(string name, string text, int start)
    {
        for (var i = 0; i < name.Length; i++)
        {
            if (Fold(name[i]) != Fold(text[start + i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>For a short ASCII name, its characters themselves, so that equal keys need no comparison. For any other, a negative hash.</summary>
    private long KeyOf(string text, int start, int length)
    {
        var (key, seen) = (1L, 0);
        for (var i = start; i < start + length; i++)
        {
            seen |= text[i];
            key = (key * 131) + Fold(text[i]);
        }

        return length <= LongestExactName && seen < 128 ? key : key | long.MinValue;
    }

    private char Fold(char c) => (uint)(c - 'A') < 26 && ignoreCase ? (char)(c | 0x20) : c;

    private readonly record struct Entry(string? Name, long Key, T? Value);
}

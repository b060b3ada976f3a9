namespace AsmDsl.Text;

/// <summary>A hash table that is searched by a range of a string, so that reading a known word allocates nothing.</summary>
internal sealed class NameTable<T>(bool ignoreCase)
    where T : class
{
    private Entry[] entries = new Entry[32];
    private int count;

    public IEnumerable<string> Names => entries.Where(entry => entry.Name is not null).Select(entry => entry.Name!);

    public T? Find(string name) => Find(name, 0, name.Length);

    public T? Find(string text, int start, int length) => count == 0 ? null : entries[SlotOf(text, start, length, Hash(text, start, length))].Value;

    public void Set(string name, T value)
    {
        var hash = Hash(name, 0, name.Length);
        ref var entry = ref entries[SlotOf(name, 0, name.Length, hash)];
        count += entry.Name is null ? 1 : 0;
        entry = new Entry(name, hash, value);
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
                entries[SlotOf(entry.Name, 0, entry.Name.Length, entry.Hash)] = entry;
            }
        }
    }

    private int SlotOf(string text, int start, int length, int hash)
    {
        var mask = entries.Length - 1;
        for (var slot = hash & mask; ; slot = (slot + 1) & mask)
        {
            var name = entries[slot].Name;
            if (name is null || (entries[slot].Hash == hash && name.Length == length && Matches(name, text, start)))
            {
                return slot;
            }
        }
    }

    private bool Matches(string name, string text, int start)
    {
        for (var i = 0; i < name.Length; i++)
        {
            if (name[i] != text[start + i] && Fold(name[i]) != Fold(text[start + i]))
            {
                return false;
            }
        }

        return true;
    }

    private int Hash(string text, int start, int length)
    {
        // Setting the case bit of every character makes a few names collide that need not, but costs no test.
        var (hash, fold) = (2166136261, ignoreCase ? 0x20u : 0);
        for (var i = start; i < start + length; i++)
        {
            hash = (hash ^ (text[i] | fold)) * 16777619;
        }

        return (int)(hash ^ (hash >> 15));
    }

    private char Fold(char c) => ignoreCase && c is >= 'A' and <= 'Z' ? (char)(c | 0x20) : c;

    private readonly record struct Entry(string? Name, int Hash, T? Value);
}

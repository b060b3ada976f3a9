namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The functions of string.h, in the C locale.</summary>
internal static class CStrings
{
    public static CFunction[] Functions() =>
    [
        new("strlen", 1, c => c.StringAt(c.Word()).Length),
        new("strnlen", 2, c => c.StringAt(c.Word(), c.Word()).Length),
        Changing("strcpy", 2, (c, to) => c.PutString(to, c.StringAt(c.Word()))),
        new("stpcpy", 2, c => c.PutString(c.Word(), c.StringAt(c.Word()))),
        Changing("strncpy", 3, (c, to) => CopyPadded(c, to, c.Word(), c.Word())),
        Changing("strcat", 2, (c, to) => c.PutString(to + c.StringAt(to).Length, c.StringAt(c.Word()))),
        Changing("strncat", 3, (c, to) => c.PutString(to + c.StringAt(to).Length, c.StringAt(c.Word(), c.Word()))),
        new("strcmp", 2, c => Compare(c, c.Word(), c.Word(), long.MaxValue, isText: true)),
        new("strncmp", 3, c => Compare(c, c.Word(), c.Word(), c.Word(), isText: true)),
        new("strcasecmp", 2, c => Compare(c, c.Word(), c.Word(), long.MaxValue, isText: true, CCharacters.Lower)),
        new("strncasecmp", 3, c => Compare(c, c.Word(), c.Word(), c.Word(), isText: true, CCharacters.Lower)),
        Searching("strchr", (c, text) => Array.IndexOf(text, (byte)c.Word())),
        Searching("strrchr", (c, text) => Array.LastIndexOf(text, (byte)c.Word())),
        Searching("strpbrk", (c, text) => Array.FindIndex(text, new HashSet<byte>(c.StringAt(c.Word())).Contains)),
        Searching("strstr", (c, text) => Widen(text).IndexOf(Widen(c.StringAt(c.Word())), StringComparison.Ordinal)),
        new("strspn", 2, c => Span(c, c.Word(), c.StringAt(c.Word()), inSet: true)),
        new("strcspn", 2, c => Span(c, c.Word(), c.StringAt(c.Word()), inSet: false)),
        new("strtok", 2, c => Token(c, c.Word(), c.StringAt(c.Word()))),
        new("strdup", 1, c => Duplicate(c, c.StringAt(c.Word()))),
        Changing("memcpy", 3, (c, to) => Move(c, to, c.Word(), c.Word())),
        Changing("memmove", 3, (c, to) => Move(c, to, c.Word(), c.Word())),
        Changing("memset", 3, (c, to) => Fill(c, to, (byte)c.Word(), c.Word())),
        new("memcmp", 3, c => Compare(c, c.Word(), c.Word(), c.Word(), isText: false)),
        new("memchr", 3, c => FindByte(c, c.Word(), (byte)c.Word(), c.Word())),
        CFunction.Void("bzero", 2, c => Fill(c, c.Word(), 0, c.Word())),
    ];

    /// <summary>Those that came after the first release, and so have later numbers.</summary>
    public static CFunction[] LaterFunctions() =>
    [
        new("strtok_r", 3, c => TokenWithCell(c, c.Word(), c.StringAt(c.Word()), c.Word())),
        new("strsep", 2, c => Separate(c, c.Word(), c.StringAt(c.Word()))),
        new("strndup", 2, c => Duplicate(c, c.StringAt(c.Word(), c.Word()))),
        new("strcoll", 2, c => Compare(c, c.Word(), c.Word(), long.MaxValue, isText: true)),
        new("strlcpy", 3, c => CopyBounded(c, c.Word(), c.StringAt(c.Word()), c.Word())),
        new("strlcat", 3, c => AppendBounded(c, c.Word(), c.StringAt(c.Word()), c.Word())),
        Searching("index", (c, text) => Array.IndexOf(text, (byte)c.Word())),
        Searching("rindex", (c, text) => Array.LastIndexOf(text, (byte)c.Word())),
        new("bcmp", 3, c => Compare(c, c.Word(), c.Word(), c.Word(), isText: false)),
        CFunction.Void("bcopy", 3, c => Move(c, from: c.Word(), to: c.Word(), count: c.Word())),
        new("isascii", 1, c => c.Word() < 128 ? 1 : 0),
        new("toascii", 1, c => c.Word() & 127),
    ];

    /// <summary>The low byte of each character.</summary>
    public static byte[] Narrow(string text) => [.. text.Select(character => (byte)character)];

    /// <summary>A string with one character for each byte.</summary>
    public static string Widen(byte[] bytes) => new(Array.ConvertAll(bytes, value => (char)value));

    /// <summary>Copies bytes, which may overlap.</summary>
    public static void Move(CCall c, long to, long from, long count)
    {
        var goesBackwards = to > from && to < from + count;
        for (long i = 0; i < count; i++)
        {
            var at = goesBackwards ? count - 1 - i : i;
            c.State.Copy((uint)(to + at), (uint)(from + at));
        }
    }

    public static void Fill(CCall c, long to, byte value, long count)
    {
        for (long i = 0; i < count; i++)
        {
            c[to + i] = value;
        }
    }

    /// <summary>A function that returns its first argument.</summary>
    private static CFunction Changing(string name, int words, Action<CCall, long> change) => new(name, words, c =>
    {
        var first = c.Word();
        change(c, first);
        return first;
    });

    /// <summary>A function that searches a string, with its final zero, and returns an address in it or null.</summary>
    private static CFunction Searching(string name, Func<CCall, byte[], int> find) => new(name, 2, c =>
    {
        var start = c.Word();
        var index = find(c, [.. c.StringAt(start), 0]);
        return index < 0 ? 0 : start + index;
    });

    private static void CopyPadded(CCall c, long to, long from, long count)
    {
        var length = c.StringAt(from, count).Length;
        Move(c, to, from, length);
        Fill(c, to + length, 0, count - length);
    }

    private static long Compare(CCall c, long a, long b, long count, bool isText, Func<int, int>? fold = null)
    {
        for (long i = 0; i < count; i++)
        {
            var x = fold?.Invoke(c[a + i]) ?? c[a + i];
            var y = fold?.Invoke(c[b + i]) ?? c[b + i];
            if (x != y || (isText && x == 0))
            {
                return x - y;
            }
        }

        return 0;
    }

    private static long FindByte(CCall c, long address, byte value, long count)
    {
        for (var at = address; at < address + count; at++)
        {
            if (c[at] == value)
            {
                return at;
            }
        }

        return 0;
    }

    private static long Span(CCall c, long address, byte[] set, bool inSet)
    {
        var length = 0;
        while (c[address + length] is not 0 and var next && Array.IndexOf(set, next) >= 0 == inSet)
        {
            length++;
        }

        return length;
    }

    private static long Token(CCall c, long start, byte[] separators)
    {
        var token = CutToken(c, start == 0 ? c.Process.NextToken : start, separators, out var next);
        c.Process.NextToken = next;
        return token;
    }

    private static long TokenWithCell(CCall c, long start, byte[] separators, long cell)
    {
        var token = CutToken(c, start == 0 ? c.LoadWord(cell) : start, separators, out var next);
        c.Store(cell, next, 4);
        return token;
    }

    private static long CutToken(CCall c, long start, byte[] separators, out long next)
    {
        start += Span(c, start, separators, inSet: true);
        var end = start + Span(c, start, separators, inSet: false);
        next = c[end] == 0 ? end : c.PutString(end, []) + 1;
        return end == start ? 0 : start;
    }

    private static long Separate(CCall c, long cell, byte[] separators)
    {
        var start = c.LoadWord(cell);
        if (start != 0)
        {
            var end = start + Span(c, start, separators, inSet: false);
            c.Store(cell, c[end] == 0 ? 0 : c.PutString(end, []) + 1, 4);
        }

        return start;
    }

    /// <summary>Stores as much as there is room for, and gives the length that was wanted.</summary>
    private static long CopyBounded(CCall c, long to, byte[] text, long room)
    {
        if (room > 0)
        {
            c.PutString(to, [.. text.Take((int)Math.Min(text.Length, room - 1))]);
        }

        return text.Length;
    }

    private static long AppendBounded(CCall c, long to, byte[] text, long room)
    {
        var length = c.StringAt(to, room).Length;
        return length + CopyBounded(c, to + length, text, room - length);
    }

    private static long Duplicate(CCall c, byte[] text)
    {
        var copy = CStdlib.Allocate(c, text.Length + 1);
        if (copy != 0)
        {
            c.PutString(copy, text);
        }

        return copy;
    }
}

using AsmDsl.Execution;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The functions and tables of ctype.h, in the C locale.</summary>
internal static class CCharacters
{
    /// <summary>The classes of ASCII characters, in the order of their bits in glibc's table.</summary>
    private static readonly Kind[] Classes =
    [
        new("isupper", char.IsUpper),
        new("islower", char.IsLower),
        new("isalpha", char.IsLetter),
        new("isdigit", char.IsDigit),
        new("isxdigit", c => Literals.DigitValue(c) < 16),
        new("isspace", c => HostText.IsSpace(c)),
        new("isprint", c => !char.IsControl(c)),
        new("isgraph", c => c is > ' ' and <= '~'),
        new("isblank", c => c is ' ' or '\t'),
        new("iscntrl", char.IsControl),
        new("ispunct", c => c is > ' ' and <= '~' && !char.IsLetterOrDigit(c)),
        new("isalnum", char.IsLetterOrDigit),
    ];

    public static CFunction[] Functions() =>
    [
        new("tolower", 1, c => Lower(c.Int())),
        new("toupper", 1, c => Upper(c.Int())),
        .. Classes.Select(kind => new CFunction(kind.Name, 1, c => IsIn(kind.Holds, c.Word()) ? 1 : 0)),
    ];

    public static int Lower(int value) => value is >= 'A' and <= 'Z' ? value + 32 : value;

    /// <summary>
    /// The data behind one of the functions that glibc's macros call, or null for any other name.
    /// It starts with a pointer to entry 0 of a table that runs from -128 to 255.
    /// </summary>
    public static string? TableOf(string function, bool isBigEndian) => function switch
    {
        "__ctype_b_loc" => Table(".short", c => ClassBits(c, isBigEndian)),
        "__ctype_tolower_loc" => Table(".long", Lower),
        "__ctype_toupper_loc" => Table(".long", Upper),
        _ => null,
    };

    private static int Upper(int value) => value is >= 'a' and <= 'z' ? value - 32 : value;

    private static bool IsIn(Func<char, bool> holds, long value) => value is >= 0 and < 128 && holds((char)value);

    /// <summary>glibc stores the bits high byte first on every machine, so a little-endian one sees the two bytes swapped.</summary>
    private static int ClassBits(int character, bool isBigEndian)
    {
        var bits = Classes.Select((kind, bit) => IsIn(kind.Holds, character) ? 1 << bit : 0).Sum();
        return isBigEndian ? bits : ((bits & 0xFF) << 8) | (bits >> 8);
    }

    private static string Table(string directive, Func<int, int> entry)
    {
        return $".long 2f; {directive} {Entries(-128, 128)}; 2: {directive} {Entries(0, 256)}";

        string Entries(int first, int count) => string.Join(",", Enumerable.Range(first, count).Select(c => Numerals.Decimal(entry(c))));
    }

    private sealed record Kind(string Name, Func<char, bool> Holds);
}

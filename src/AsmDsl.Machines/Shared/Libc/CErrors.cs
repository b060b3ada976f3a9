using System.Text;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>errno, perror and strerror.</summary>
internal static class CErrors
{
    /// <summary>The library's own name for errno, which a program's label of that name cannot hide.</summary>
    public const string Cell = "__errno";

    public const string Storage = $".data; .global {Cell}; {Cell}: .long 0";

    // Each known number has a place of its own for its text, and the others share the last.
    private const int TextBytes = 40, Texts = ErrorNumbers.OutOfRange + 2;

    public static CFunction Perror { get; } = CFunction.Void("perror", 1, PrintError) with { Storage = Storage };

    public static CFunction[] Functions() =>
    [
        new("strerror", 1, c => TextOf(c, c.Int())) { Storage = FormattableString.Invariant($".comm __strerror, {Texts * TextBytes}") },
        new("__errno_location", 0, c => c.AddressOf(Cell)) { Storage = Storage },

        // Solaris's name for the same.
        new("___errno", 0, c => c.AddressOf(Cell)) { Storage = Storage },
    ];

    /// <summary>Sets errno, and gives a null pointer.</summary>
    public static long Null(CCall c, int number)
    {
        Set(c, number);
        return 0;
    }

    /// <summary>Sets errno, if the program can tell.</summary>
    public static void Set(CCall c, long number)
    {
        if (c.State.Image.FindSymbol(Cell) is { } cell)
        {
            c.Store(cell.Value, number, 4);
        }
    }

    /// <summary>What a C function makes of the result of a system call.</summary>
    public static long Wrap(CCall c, long result)
    {
        if (result < 0)
        {
            Set(c, -result);
        }

        return Math.Max(-1, result);
    }

    private static long TextOf(CCall c, int number) =>
        c.PutText(c.AddressOf("__strerror") + (TextBytes * Math.Min((uint)number, Texts - 1)), ErrorNumbers.Describe(number));

    private static void PrintError(CCall c)
    {
        var address = c.Word();
        var prefix = address == 0 ? [] : c.StringAt(address);
        var number = c.State.Image.FindSymbol(Cell) is { } cell ? c.LoadInt(cell.Value) : 0;
        var separator = prefix.Length > 0 ? ": " : string.Empty;
        var reason = Encoding.UTF8.GetBytes($"{separator}{ErrorNumbers.Describe(number)}\n");
        Array.ForEach([.. prefix, .. reason], c.State.Host.WriteError);
    }
}

using System.Text;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>errno and perror.</summary>
internal static class CErrors
{
    /// <summary>The library's own name for errno, which a program's label of that name cannot hide.</summary>
    public const string Cell = "__errno";

    public static CFunction Perror { get; } = CFunction.Void("perror", 1, PrintError);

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

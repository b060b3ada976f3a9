using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>errno and perror. The numbers are those that SunOS and Linux share.</summary>
internal static class CErrors
{
    /// <summary>The library's own name for errno, which a program's label of that name cannot hide.</summary>
    public const string Cell = "__errno";

    public const int NoSuchFile = 2, BadDescriptor = 9, Exists = 17, CannotSeek = 29, OutOfRange = 34;

    public static CFunction Report { get; } = CFunction.Void("perror", 1, c =>
    {
        var prefix = c.Word() is not 0 and var address && c.StringAt(address) is { Length: > 0 } text ? (byte[])[.. text, (byte)':', (byte)' '] : [];
        var number = c.State.Image.FindSymbol(Cell) is { } cell ? (int)c.State.Load(c.Data, (uint)cell.Value, 4) : 0;
        Array.ForEach([.. prefix, .. Encoding.UTF8.GetBytes(Describe(number) + "\n")], c.State.Host.WriteError);
    });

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

    private static string Describe(int number) => number switch
    {
        0 => "Success",
        NoSuchFile => "No such file or directory",
        BadDescriptor => "Bad file descriptor",
        Exists => "File exists",
        CannotSeek => "Illegal seek",
        OutOfRange => "Numerical result out of range",
        _ => "Unknown error " + Numerals.Decimal(number),
    };
}

using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>The values of errno that a call can give. They date from early Unix, and so SunOS and every Linux agree on them.</summary>
internal static class ErrorNumbers
{
    public const int NoSuchFile = 2, BadDescriptor = 9, Exists = 17, CannotSeek = 29, OutOfRange = 34;

    public static string Describe(int number) => number switch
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

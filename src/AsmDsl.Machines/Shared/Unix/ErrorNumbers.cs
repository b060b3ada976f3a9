using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>The values of errno up to 34. They date from early Unix, and so SunOS and every Linux agree on them.</summary>
internal static class ErrorNumbers
{
    public const int NoSuchFile = 2, NoSuchEntry = 3, BadDescriptor = 9, NoMemory = 12, BadAddress = 14, Exists = 17, NotAFolder = 20;
    public const int IsAFolder = 21, Invalid = 22, TooManyFiles = 24, CannotSeek = 29, OutOfRange = 34;

    private static readonly string[] Texts =
    [
        "Success", "Operation not permitted", "No such file or directory", "No such process", "Interrupted system call",
        "Input/output error", "No such device or address", "Argument list too long", "Exec format error", "Bad file descriptor",
        "No child processes", "Resource temporarily unavailable", "Cannot allocate memory", "Permission denied", "Bad address",
        "Block device required", "Device or resource busy", "File exists", "Invalid cross-device link", "No such device",
        "Not a directory", "Is a directory", "Invalid argument", "Too many open files in system", "Too many open files",
        "Inappropriate ioctl for device", "Text file busy", "File too large", "No space left on device", "Illegal seek",
        "Read-only file system", "Too many links", "Broken pipe", "Numerical argument out of domain", "Numerical result out of range",
    ];

    public static string Describe(int number) => Texts.ElementAtOrDefault(number) ?? "Unknown error " + Numerals.Decimal(number);
}

using System.Numerics;
using System.Text;

namespace AsmDsl.Machines.Ram;

/// <summary>
/// Texts, which some simulators let a register hold. Here a text is a positive integer: a mark in its low 16 bytes, then the
/// characters, then a 1. So commands copy it as they do any other integer, and only WRITE and arithmetic need to know.
/// </summary>
internal static class RamText
{
    private static readonly byte[] Mark = Encoding.ASCII.GetBytes("AsmDsl RAM text:");

    /// <summary>The integer for a text. The empty text is zero, as JZERO expects.</summary>
    public static BigInteger Encode(byte[] text) => text.Length == 0 ? BigInteger.Zero : new BigInteger((byte[])[.. Mark, .. text, 1]);

    /// <summary>The text that an integer stands for, or null if it is only a number.</summary>
    public static string? Decode(BigInteger value)
    {
        var bytes = value.ToByteArray();
        var isText = bytes.Length > Mark.Length + 1 && bytes[bytes.Length - 1] == 1 && bytes.Take(Mark.Length).SequenceEqual(Mark);
        return isText ? Encoding.UTF8.GetString(bytes, Mark.Length, bytes.Length - Mark.Length - 1) : null;
    }
}

using System.Globalization;
using System.Numerics;
using System.Text;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>Reads and writes the text that console traps deal in.</summary>
internal static class HostText
{
    public static void Write(this IHost host, string text)
    {
        foreach (var value in Encoding.UTF8.GetBytes(text))
        {
            host.Write(value);
        }
    }

    /// <summary>Writes the low byte of each cell from an address up to the first that is zero.</summary>
    public static void WriteString(this IMachineState machine, MemorySpace space, ulong address)
    {
        for (; machine.Load(space, address) is not 0 and var cell; address++)
        {
            machine.Host.Write((byte)cell);
        }
    }

    /// <summary>The next byte. Running out is a fault.</summary>
    public static byte ReadRequired(this IHost host) =>
        host.Read() is >= 0 and var value ? (byte)value : throw OutOfInput("a character");

    /// <summary>Skips white space and reads up to the next, which stays unread. Running out is a fault.</summary>
    public static string ReadToken(this IHost host, string wanted)
    {
        while (IsSpace(host.Peek()))
        {
            host.Read();
        }

        var token = new List<byte>();
        while (host.Peek() is >= 0 and var next && !IsSpace(next))
        {
            token.Add((byte)host.Read());
            if (token.Count > Limits.NumberDigits)
            {
                throw new MachineFault(FaultKind.InvalidInput, $"the program asked for {wanted}, but the input has a word of over {Limits.NumberDigits} characters");
            }
        }

        return token.Count > 0 ? Encoding.UTF8.GetString([.. token]) : throw OutOfInput(wanted);
    }

    /// <summary>Reads one decimal integer of any size.</summary>
    public static BigInteger ReadInteger(this IHost host)
    {
        var token = host.ReadToken("a number");
        return BigInteger.TryParse(token, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new MachineFault(FaultKind.InvalidInput, $"the program asked for a number, but the input has '{token}'");
    }

    /// <summary>Reads one decimal integer that fits <paramref name="width"/> bits, signed or not, and returns those bits.</summary>
    public static ulong ReadInteger(this IHost host, int width)
    {
        var value = host.ReadInteger();
        var limit = BigInteger.One << width;
        return value >= -limit / 2 && value < limit
            ? (ulong)(value & (limit - 1))
            : throw new MachineFault(FaultKind.InvalidInput, FormattableString.Invariant($"the input {value} does not fit {width} bits"));
    }

    public static bool IsSpace(int value) => value is ' ' or (>= '\t' and <= '\r');

    private static MachineFault OutOfInput(string wanted) => new(FaultKind.EndOfInput, $"the program asked for {wanted}, but the input has run out");
}

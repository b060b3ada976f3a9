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
        var host = machine.Host;
        for (; machine.Load(space, address) is not 0 and var cell; address++)
        {
            host.Write((byte)cell);
        }
    }

    /// <summary>The next byte. Running out is a fault.</summary>
    public static byte ReadRequired(this IHost host) =>
        host.Read() is >= 0 and var value ? (byte)value : throw OutOfInput("a character");

    /// <summary>Skips white space and any other separators, and says whether there is more input after them.</summary>
    public static bool HasToken(this IHost host, string separators = "")
    {
        while (IsSeparator(host.Peek(), separators))
        {
            host.Read();
        }

        return host.Peek() >= 0;
    }

    /// <summary>Skips white space and reads up to the next, which stays unread. Running out is a fault.</summary>
    public static string ReadToken(this IHost host, string wanted, string separators = "")
    {
        host.HasToken(separators);
        var token = new List<byte>();
        while (host.Peek() is >= 0 and var next && !IsSeparator(next, separators))
        {
            token.Add((byte)host.Read());
            if (token.Count > Limits.NumberDigits)
            {
                throw new MachineFault(FaultKind.InvalidInput,
                    $"the program asked for {wanted}, but the input has a word of over {Limits.NumberDigits} characters");
            }
        }

        return token.Count > 0 ? Encoding.UTF8.GetString([.. token]) : throw OutOfInput(wanted);
    }

    /// <summary>Reads one decimal integer of any size.</summary>
    public static BigInteger ReadInteger(this IHost host, string separators = "") => Decimal(host.ReadToken("a number", separators));

    /// <summary>Reads one decimal integer that fits <paramref name="width"/> bits, signed or not, and returns those bits.</summary>
    public static ulong ReadInteger(this IHost host, int width) => Fit(host.ReadToken("a number"), Decimal, width);

    /// <summary>Reads one hex number, with or without <c>0x</c>, that fits <paramref name="width"/> bits.</summary>
    public static ulong ReadHex(this IHost host, int width) => Fit(host.ReadToken("a hex number"), Hex, width);

    /// <summary>Reads one number that fits <paramref name="width"/> bits: hex after <c>0x</c>, and otherwise decimal.</summary>
    public static ulong ReadDecimalOrHex(this IHost host, int width) =>
        Fit(host.ReadToken("a number"), token => HasHexPrefix(token) ? Hex(token) : Decimal(token), width);

    public static bool IsSpace(int value) => value is ' ' or (>= '\t' and <= '\r');

    private static bool IsSeparator(int value, string others) => IsSpace(value) || (value >= 0 && others.IndexOf((char)value) >= 0);

    private static bool HasHexPrefix(string token) => token is ['0', 'x' or 'X', ..];

    private static BigInteger Decimal(string token)
    {
        if (long.TryParse(token, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var small))
        {
            return small;
        }

        return BigInteger.TryParse(token, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new MachineFault(FaultKind.InvalidInput, $"the program asked for a number, but the input has '{token}'");
    }

    private static BigInteger Hex(string token)
    {
        var isNegative = token[0] == '-';
        var unsigned = isNegative ? token.Substring(1) : token;
        var digits = HasHexPrefix(unsigned) ? unsigned.Substring(2) : unsigned;

        // The leading zero keeps the top digit from being taken as a sign.
        var isValid = BigInteger.TryParse("0" + digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value);
        if (!isValid || digits.Length == 0)
        {
            throw new MachineFault(FaultKind.InvalidInput, $"the program asked for a hex number, but the input has '{token}'");
        }

        return isNegative ? -value : value;
    }

    private static ulong Fit(string token, Func<string, BigInteger> parse, int width)
    {
        var value = parse(token);
        var limit = BigInteger.One << width;
        return value >= -limit / 2 && value < limit
            ? (ulong)(value & (limit - 1))
            : throw new MachineFault(FaultKind.InvalidInput, $"the input {token} does not fit {width} bits");
    }

    private static MachineFault OutOfInput(string wanted) =>
        new(FaultKind.EndOfInput, $"the program asked for {wanted}, but the input has run out");
}

using System.Globalization;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>printf's formats, as glibc writes them for a 32-bit machine.</summary>
internal sealed class CPrinter(CCall call, Action<byte> write)
{
    private const int WidestField = 1 << 16;

    private string flags = string.Empty;
    private int width, precision, size, written;

    /// <summary>Takes a format and its arguments from the call. Returns the number of bytes written.</summary>
    public int Print()
    {
        var format = call.SourceAt(call.Word());
        while (format.Read() is >= 0 and var next)
        {
            if (next == '%')
            {
                ReadSpecification(format);
                Convert(format.Read());
            }
            else
            {
                Write([(char)next]);
            }
        }

        return written;
    }

    /// <summary>Reads a length such as <c>h</c> or <c>ll</c>, and gives the bytes of the integer that it names.</summary>
    public static int ReadSize(ByteSource format, out bool isLong)
    {
        var letters = string.Empty;
        while (format.Peek() is 'h' or 'l' or 'L' or 'q' or 'j' or 'z' or 't')
        {
            letters += (char)format.Read();
        }

        isLong = letters == "l";
        return letters switch { "hh" => 1, "h" => 2, "ll" or "q" or "j" or "L" => 8, _ => 4 };
    }

    public static int ReadCount(ByteSource format)
    {
        long count = 0;
        while (format.Peek() is >= '0' and <= '9')
        {
            count = Math.Min(int.MaxValue, (count * 10) + format.Read() - '0');
        }

        return (int)count;
    }

    private void ReadSpecification(ByteSource format)
    {
        for (flags = string.Empty; format.Peek() is '-' or '+' or ' ' or '#' or '0' or '\'';)
        {
            flags += (char)format.Read();
        }

        var asked = Count();
        flags += asked < 0 ? "-" : string.Empty;
        (width, precision) = (Math.Abs(asked), format.Peek() == '.' && format.Read() > 0 ? Count() : -1);
        size = ReadSize(format, out _);

        int Count() => (format.Peek() == '*' && format.Read() > 0 ? call.Int() : ReadCount(format)) is >= -WidestField and <= WidestField and var count
            ? count
            : throw new MachineFault(FaultKind.OutputLimit, $"a width or precision in the format is over {WidestField}");
    }

    private void Convert(int letter)
    {
        switch (letter)
        {
            case 'd' or 'i':
                var value = size == 8 ? call.Long() : Bits.SignExtend((ulong)call.Word(), size * 8);
                Integer(Sign(value < 0), (value < 0 ? 0 - (ulong)value : (ulong)value).ToString(CultureInfo.InvariantCulture));
                break;
            case 'u' or 'o' or 'x' or 'X' or 'p':
                Unsigned((char)letter, size == 8 ? (ulong)call.Long() : (ulong)call.Word() & Bits.Mask(size * 8));
                break;
            case 'c':
                Pad(string.Empty, ((char)(byte)call.Word()).ToString(), withZeros: false);
                break;
            case 's':
                var text = call.Word() is not 0 and var address
                    ? new string([.. call.StringAt(address, precision < 0 ? long.MaxValue : precision).Select(b => (char)b)]) : "(null)";
                Pad(string.Empty, text, withZeros: false);
                break;
            case 'f' or 'e' or 'g' or 'F' or 'E' or 'G' when size != 8:
                var number = FloatFormat.Double.Unpack((ulong)call.Long());
                var body = CReals.Magnitude((char)(letter | 0x20), number, precision < 0 ? 6 : precision, keepsPoint: flags.Contains('#'));
                Pad(Sign(number.IsNegative), letter < 'a' ? body.ToUpperInvariant() : body, withZeros: number.Kind == FloatKind.Finite);
                break;
            case 'n':
                call.Store(call.Word(), written, size);
                break;
            case 'f' or 'e' or 'g' or 'F' or 'E' or 'G' or 'a' or 'A':
                throw new MachineFault(FaultKind.UnhandledTrap, "the built-in printf has neither long double nor %a; print a double with %f, %e or %g");
            default:
                Write(letter is '%' or < 0 ? "%" : $"%{(char)letter}");
                break;
        }
    }

    private string Sign(bool isNegative) => isNegative ? "-" : flags.Contains('+') ? "+" : flags.Contains(' ') ? " " : string.Empty;

    private void Unsigned(char letter, ulong value)
    {
        var digits = letter == 'o' ? System.Convert.ToString((long)value, 8)
            : value.ToString(letter == 'u' ? "d" : letter == 'X' ? "X" : "x", CultureInfo.InvariantCulture);
        var isMarked = flags.Contains('#') || letter == 'p';
        if (letter == 'p' && value == 0)
        {
            Pad(string.Empty, "(nil)", withZeros: false);
            return;
        }

        precision = isMarked && letter == 'o' && precision == 0 ? 1 : precision;
        Integer(!isMarked || value == 0 || letter is 'u' or 'o' ? string.Empty : letter == 'X' ? "0X" : "0x",
            isMarked && letter == 'o' && value != 0 ? "0" + digits : digits);
    }

    private void Integer(string prefix, string digits) =>
        Pad(prefix, precision == 0 && digits == "0" ? string.Empty : digits.PadLeft(Math.Max(0, precision), '0'), withZeros: precision < 0);

    private void Pad(string prefix, string body, bool withZeros) => Write(
        flags.Contains('-') ? (prefix + body).PadRight(width)
        : withZeros && flags.Contains('0') ? prefix + body.PadLeft(Math.Max(0, width - prefix.Length), '0')
        : (prefix + body).PadLeft(width));

    private void Write(IEnumerable<char> text)
    {
        foreach (var c in text)
        {
            write((byte)c);
            written++;
        }
    }
}

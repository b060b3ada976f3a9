using System.Globalization;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>printf's formats, as glibc writes them for a 32-bit machine.</summary>
/// <param name="call">Holds the format and its arguments.</param>
/// <param name="write">Takes the text.</param>
/// <param name="carrier">In a proof, writes a plain decimal number to the same place without having to know it.</param>
internal sealed class CPrinter(CCall call, Action<byte> write, IValueCarrier? carrier = null)
{
    private const int WidestField = 1 << 16;
    private const int NoPrecision = -1;

    // The conversion specification that is being printed. The size is that of its argument, in bytes.
    private string flags = string.Empty;
    private int width, precision, size;

    private int written;

    /// <summary>Whether the specification is a letter alone, for an argument of one word.</summary>
    private bool IsPlainWord => (flags, width, precision, size) is ("", 0, NoPrecision, 4);

    /// <summary>Takes a format and its arguments from the call. Returns the number of bytes written.</summary>
    public int Print()
    {
        var format = call.SourceAt(call.Word());
        call.StartVariadic();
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
        flags = string.Empty;
        while (format.Peek() is '-' or '+' or ' ' or '#' or '0' or '\'')
        {
            flags += (char)format.Read();
        }

        width = ReadWidth(format);
        if (width < 0)
        {
            flags += "-";
            width = -width;
        }

        precision = format.TryRead('.') ? ReadWidth(format) : NoPrecision;
        size = ReadSize(format, out _);
    }

    /// <summary>Reads a width or a precision. A star stands for the next argument.</summary>
    private int ReadWidth(ByteSource format)
    {
        var count = format.TryRead('*') ? call.Int() : ReadCount(format);
        return count is >= -WidestField and <= WidestField
            ? count
            : throw new MachineFault(FaultKind.OutputLimit, $"a width or precision in the format is over {WidestField}");
    }

    private void Convert(int letter)
    {
        switch (letter)
        {
            case 'd' or 'i' or 'u' when carrier is not null && IsPlainWord:
                carrier.PrintArgument(call.PlaceOfWord(), isSigned: letter != 'u');
                break;
            case 'd' or 'i':
                PrintSigned(size == 8 ? call.Long() : Bits.SignExtend((ulong)call.Word(), size * 8));
                break;
            case 'u' or 'o' or 'x' or 'X' or 'p':
                PrintUnsigned((char)letter, size == 8 ? (ulong)call.Long() : (ulong)call.Word() & Bits.Mask(size * 8));
                break;
            case 'c':
                Pad(string.Empty, ((char)(byte)call.Word()).ToString(), withZeros: false);
                break;
            case 's':
                PrintString(call.Word());
                break;
            case 'f' or 'e' or 'g' or 'F' or 'E' or 'G' when size != 8:
                PrintReal((char)letter, FloatFormat.Double.Unpack(call.DoubleBits()));
                break;
            case 'n':
                call.Store(call.Word(), written + (carrier?.PrintedLength() ?? 0), size);
                break;
            case 'f' or 'e' or 'g' or 'F' or 'E' or 'G' or 'a' or 'A':
                throw new MachineFault(FaultKind.UnhandledTrap,
                    "the built-in printf has neither long double nor %a; print a double with %f, %e or %g");
            default:
                Write(letter is '%' or < 0 ? "%" : $"%{(char)letter}");
                break;
        }
    }

    private string Sign(bool isNegative) => isNegative switch
    {
        true => "-",
        _ when flags.Contains('+') => "+",
        _ when flags.Contains(' ') => " ",
        _ => string.Empty,
    };

    private void PrintString(long address)
    {
        var most = precision < 0 ? long.MaxValue : precision;
        var text = address == 0 ? "(null)" : CStrings.Widen(call.StringAt(address, most));
        Pad(string.Empty, text, withZeros: false);
    }

    private void PrintReal(char letter, FloatParts number)
    {
        var places = precision < 0 ? 6 : precision;
        var body = CReals.Magnitude(char.ToLowerInvariant(letter), number, places, keepsPoint: flags.Contains('#'));
        Pad(Sign(number.IsNegative), char.IsUpper(letter) ? body.ToUpperInvariant() : body, withZeros: number.Kind == FloatKind.Finite);
    }

    private void PrintSigned(long value)
    {
        var magnitude = value < 0 ? 0 - (ulong)value : (ulong)value;
        PrintInteger(Sign(value < 0), magnitude.ToString(CultureInfo.InvariantCulture));
    }

    private void PrintUnsigned(char letter, ulong value)
    {
        var showsRadix = flags.Contains('#');
        switch (letter)
        {
            case 'u':
                PrintInteger(string.Empty, value.ToString(CultureInfo.InvariantCulture));
                break;
            case 'o' when showsRadix && value == 0:
                // The zero that marks octal is printed even with a precision of zero.
                precision = precision == 0 ? 1 : precision;
                PrintInteger(string.Empty, "0");
                break;
            case 'o':
                PrintInteger(string.Empty, (showsRadix ? "0" : string.Empty) + System.Convert.ToString((long)value, 8));
                break;
            case 'p' when value == 0:
                Pad(string.Empty, "(nil)", withZeros: false);
                break;
            default:
                var radixLetter = letter == 'X' ? "X" : "x";
                var hasPrefix = (showsRadix || letter == 'p') && value != 0;
                PrintInteger(hasPrefix ? "0" + radixLetter : string.Empty, value.ToString(radixLetter, CultureInfo.InvariantCulture));
                break;
        }
    }

    /// <summary>An integer's precision is the least number of its digits, so zero may have none.</summary>
    private void PrintInteger(string prefix, string digits)
    {
        var body = precision == 0 && digits == "0" ? string.Empty : digits.PadLeft(Math.Max(0, precision), '0');
        Pad(prefix, body, withZeros: precision < 0);
    }

    private void Pad(string prefix, string body, bool withZeros)
    {
        if (flags.Contains('-'))
        {
            Write((prefix + body).PadRight(width));
        }
        else if (withZeros && flags.Contains('0'))
        {
            Write(prefix + body.PadLeft(Math.Max(0, width - prefix.Length), '0'));
        }
        else
        {
            Write((prefix + body).PadLeft(width));
        }
    }

    private void Write(IEnumerable<char> text)
    {
        foreach (var c in text)
        {
            write((byte)c);
            written++;
        }
    }
}

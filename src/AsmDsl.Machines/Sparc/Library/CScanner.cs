using System.Numerics;
using System.Text;
using AsmDsl.Execution;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>scanf's formats, and the numbers that strtol and strtod read.</summary>
internal sealed class CScanner(CCall call, ByteSource input)
{
    private long limit = long.MaxValue;

    /// <summary>How much of the input made up the last number, counted from the start of the input.</summary>
    public int NumberEnd { get; private set; }

    private int Next => input.Taken < limit ? input.Peek() : -1;

    /// <summary>Takes a format and its addresses from the call. Returns the number of values stored, or -1 if the input ended before any.</summary>
    public int Scan()
    {
        var (format, stored, start) = (call.SourceAt(call.Word()), 0, input.Taken);
        while (format.Read() is >= 0 and var wanted)
        {
            limit = long.MaxValue;
            if (HostText.IsSpace(wanted))
            {
                input.SkipSpace();
                continue;
            }

            var discards = wanted == '%' && format.Peek() == '*' && format.Read() > 0;
            var (width, isLong) = (wanted == '%' ? CPrinter.ReadCount(format) : 0, false);
            var (size, letter) = wanted == '%' ? (CPrinter.ReadSize(format, out isLong), format.Read()) : (0, 0);
            if (letter == 'n')
            {
                Keep(discards, input.Taken - start, size);
                continue;
            }

            if (letter is not (0 or 'c' or '['))
            {
                input.SkipSpace();
            }

            if (input.Peek() < 0)
            {
                return stored == 0 ? -1 : stored;
            }

            limit = width > 0 ? input.Taken + (long)width : letter == 'c' ? input.Taken + 1 : limit;
            if (letter is 0 or '%' ? !Try(c => c == wanted) : !Convert((char)letter, format, discards, size, isLong))
            {
                break;
            }

            stored += discards || letter is 0 or '%' ? 0 : 1;
        }

        return stored;
    }

    /// <summary>Reads an integer. With a radix of zero its prefix decides. One beyond 64 bits is only known to be so.</summary>
    public BigInteger? ReadInteger(int radix)
    {
        input.SkipSpace();
        var (isNegative, value) = (ReadSign(), (BigInteger?)null);
        if (radix is 0 or 16 && Try(c => c == '0'))
        {
            (value, NumberEnd) = (0, input.Taken);
            radix = Try(c => c is 'x' or 'X') ? 16 : radix == 0 ? 8 : radix;
        }

        for (radix = radix == 0 ? 10 : radix; Next >= 0 && Literals.DigitValue((char)Next) is var digit && digit < radix
            && radix is >= 2 and <= 36; NumberEnd = input.Taken)
        {
            input.Read();
            value = BigInteger.Min((value.GetValueOrDefault() * radix) + digit, BigInteger.One << 65);
        }

        return isNegative ? -value : value;
    }

    /// <summary>Reads a decimal number, an infinity or a NaN, and gives its bits.</summary>
    public long? ReadReal(FloatFormat format)
    {
        input.SkipSpace();
        var (text, valid) = (new StringBuilder(ReadSign() ? "-" : "+"), 0);
        if ((Next | 0x20) is 'i' or 'n')
        {
            foreach (var _ in ((Next | 0x20) == 'i' ? "infinity" : "nan").TakeWhile(wanted => Copy(c => (c | 0x20) == wanted)))
            {
                (valid, NumberEnd) = text.Length is 4 or 9 ? (text.Length, input.Taken) : (valid, NumberEnd);
            }
        }
        else
        {
            Digits();
            if (Copy(c => c == '.'))
            {
                (valid, NumberEnd) = valid > 0 ? (text.Length, input.Taken) : (valid, NumberEnd);
                Digits();
            }

            if (valid > 0 && Copy(c => c is 'e' or 'E'))
            {
                Copy(c => c is '+' or '-');
                Digits();
            }
        }

        return valid == 0 ? null : (long)(ulong)SoftFloat.Parse(text.ToString(0, valid), format).Bits;

        bool Copy(Func<int, bool> accepts) => Next >= 0 && text.Length < Limits.NumberDigits && accepts(Next) && text.Append((char)input.Read()).Length > 0;

        void Digits()
        {
            while (Copy(c => c is >= '0' and <= '9'))
            {
                (valid, NumberEnd) = (text.Length, input.Taken);
            }
        }
    }

    /// <summary>What strtol or strtoul makes of a value: the nearer limit if it does not fit.</summary>
    public static long Clamp(BigInteger value, int bits, bool isSigned)
    {
        var most = (BigInteger.One << (isSigned ? bits - 1 : bits)) - 1;
        var kept = isSigned ? BigInteger.Max(-most - 1, BigInteger.Min(most, value)) : BigInteger.Abs(value) > most ? most : value;
        return (long)(ulong)(kept & ulong.MaxValue);
    }

    private static Func<int, bool> ReadSet(ByteSource format)
    {
        var (isInverted, members) = (format.Peek() == '^' && format.Read() > 0, new bool[256]);
        for (var last = -1; format.Read() is >= 0 and var next && (next != ']' || last < 0); last = next)
        {
            var isRange = next == '-' && last >= 0 && format.Peek() is not (']' or -1);
            for (var c = isRange ? last : next; c <= (isRange ? format.Peek() : next); c++)
            {
                members[c] = true;
            }
        }

        return c => members[c] != isInverted;
    }

    private bool Convert(char letter, ByteSource format, bool discards, int size, bool isLong) => letter switch
    {
        'c' => Characters(_ => true, discards, terminates: false),
        's' => Characters(c => !HostText.IsSpace(c), discards, terminates: true),
        '[' => Characters(ReadSet(format), discards, terminates: true),
        'f' or 'e' or 'g' or 'E' or 'G' or 'F' => Keep(discards, ReadReal(isLong ? FloatFormat.Double : FloatFormat.Single), isLong ? 8 : 4),
        'd' or 'i' or 'u' or 'o' or 'x' or 'X' or 'p' => ReadInteger(letter switch { 'i' => 0, 'o' => 8, 'd' or 'u' => 10, _ => 16 }) is { } value
            && Keep(discards, Clamp(value, Math.Max(32, size * 8), letter is 'd' or 'i'), size),
        _ => false,
    };

    private bool Characters(Func<int, bool> accepts, bool discards, bool terminates)
    {
        var (address, count) = (discards ? 0 : call.Word(), 0);
        for (; Next is >= 0 and var next && Try(accepts); count++)
        {
            if (!discards)
            {
                call[address + count] = (byte)next;
            }
        }

        if (!discards && terminates && count > 0)
        {
            call[address + count] = 0;
        }

        return count > 0;
    }

    private bool Keep(bool discards, long? value, int size)
    {
        if (!discards && value is { } known)
        {
            call.Store(call.Word(), known, size);
        }

        return value is not null;
    }

    private bool ReadSign() => !Try(c => c == '+') && Try(c => c == '-');

    private bool Try(Func<int, bool> accepts) => Next >= 0 && accepts(Next) && input.Read() >= 0;
}

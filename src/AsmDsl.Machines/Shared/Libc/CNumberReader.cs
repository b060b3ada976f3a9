using System.Numerics;
using System.Text;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>Reads numbers as strtol and strtod do.</summary>
internal class CNumberReader(ByteSource input)
{
    /// <summary>How much of the input made up the last number, counted from the start of the Input.</summary>
    public int NumberEnd { get; private set; }

    protected ByteSource Input { get; } = input;

    /// <summary>How much of the input may be taken, counted from its start.</summary>
    protected long Limit { get; set; } = long.MaxValue;

    protected int Next => Input.Taken < Limit ? Input.Peek() : -1;

    /// <summary>Reads an integer. With a radix of zero its prefix decides. One beyond 64 bits is only known to be so.</summary>
    public BigInteger? ReadInteger(int radix)
    {
        Input.SkipSpace();
        var (isNegative, value) = (ReadSign(), (BigInteger?)null);
        if (radix is 0 or 16 && Try(c => c == '0'))
        {
            (value, NumberEnd) = (0, Input.Taken);
            radix = Try(c => c is 'x' or 'X') ? 16 : radix == 0 ? 8 : radix;
        }

        for (radix = radix == 0 ? 10 : radix; Next >= 0 && Literals.DigitValue((char)Next) is var digit && digit < radix
            && radix is >= 2 and <= 36; NumberEnd = Input.Taken)
        {
            Input.Read();
            value = BigInteger.Min((value.GetValueOrDefault() * radix) + digit, BigInteger.One << 65);
        }

        return isNegative ? -value : value;
    }

    /// <summary>Reads a decimal number, an infinity or a NaN, and gives its bits.</summary>
    public long? ReadReal(FloatFormat format)
    {
        Input.SkipSpace();
        var (text, valid) = (new StringBuilder(ReadSign() ? "-" : "+"), 0);
        if ((Next | 0x20) is 'i' or 'n')
        {
            foreach (var _ in ((Next | 0x20) == 'i' ? "infinity" : "nan").TakeWhile(wanted => Copy(c => (c | 0x20) == wanted)))
            {
                (valid, NumberEnd) = text.Length is 4 or 9 ? (text.Length, Input.Taken) : (valid, NumberEnd);
            }
        }
        else
        {
            Digits();
            if (Copy(c => c == '.'))
            {
                (valid, NumberEnd) = valid > 0 ? (text.Length, Input.Taken) : (valid, NumberEnd);
                Digits();
            }

            if (valid > 0 && Copy(c => c is 'e' or 'E'))
            {
                Copy(c => c is '+' or '-');
                Digits();
            }
        }

        return valid == 0 ? null : (long)(ulong)SoftFloat.Parse(text.ToString(0, valid), format).Bits;

        bool Copy(Func<int, bool> accepts) => Next >= 0 && text.Length < Limits.NumberDigits && accepts(Next) && text.Append((char)Input.Read()).Length > 0;

        void Digits()
        {
            while (Copy(c => c is >= '0' and <= '9'))
            {
                (valid, NumberEnd) = (text.Length, Input.Taken);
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

    protected bool Try(Func<int, bool> accepts) => Next >= 0 && accepts(Next) && Input.Read() >= 0;

    private bool ReadSign() => !Try(c => c == '+') && Try(c => c == '-');
}

using System.Numerics;
using System.Text;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>Reads numbers as strtol and strtod do.</summary>
internal class CNumberReader(ByteSource input)
{
    private static readonly BigInteger BeyondAnyInteger = BigInteger.One << 65;

    /// <summary>
    /// Where the last number ended, counted from the start of the input. More may have been taken, such as a bare <c>e</c>.
    /// </summary>
    public int NumberEnd { get; private set; }

    protected ByteSource Input { get; } = input;

    /// <summary>How much of the input may be taken, counted from its start.</summary>
    protected long Limit { get; set; } = long.MaxValue;

    protected int Next => Input.Taken < Limit ? Input.Peek() : -1;

    /// <summary>Reads an integer. With a radix of zero its prefix decides. One beyond 64 bits is only known to be so.</summary>
    public BigInteger? ReadInteger(int radix)
    {
        Input.SkipSpace();
        var isNegative = ReadSign();
        BigInteger? value = null;
        if (radix is 0 or 16 && Try(c => c == '0'))
        {
            value = 0;
            NumberEnd = Input.Taken;
            if (Try(c => c is 'x' or 'X'))
            {
                radix = 16;
            }
            else if (radix == 0)
            {
                radix = 8;
            }
        }

        radix = radix == 0 ? 10 : radix;
        while (NextDigit(radix) is { } digit)
        {
            Input.Read();
            value = BigInteger.Min((value.GetValueOrDefault() * radix) + digit, BeyondAnyInteger);
            NumberEnd = Input.Taken;
        }

        return isNegative ? -value : value;
    }

    /// <summary>Reads a decimal number, an infinity or a NaN, and gives its bits.</summary>
    public long? ReadReal(FloatFormat format)
    {
        Input.SkipSpace();
        var text = new StringBuilder(ReadSign() ? "-" : "+");

        // The length of the longest start of the text that is a whole number.
        var valid = 0;
        if (Next is 'i' or 'I')
        {
            if (CopyWord("inf"))
            {
                CopyWord("inity");
            }
        }
        else if (Next is 'n' or 'N')
        {
            CopyWord("nan");
        }
        else
        {
            CopyDecimal();
        }

        return valid == 0 ? null : (long)(ulong)SoftFloat.Parse(text.ToString(0, valid), format).Bits;

        void CopyDecimal()
        {
            CopyDigits();
            if (Copy(c => c == '.'))
            {
                if (valid > 0)
                {
                    MarkValid();
                }

                CopyDigits();
            }

            if (valid > 0 && Copy(c => c is 'e' or 'E'))
            {
                Copy(c => c is '+' or '-');
                CopyDigits();
            }
        }

        void CopyDigits()
        {
            while (Copy(c => c is >= '0' and <= '9'))
            {
                MarkValid();
            }
        }

        bool CopyWord(string word)
        {
            var isWhole = word.All(wanted => Copy(c => CCharacters.Lower(c) == wanted));
            if (isWhole)
            {
                MarkValid();
            }

            return isWhole;
        }

        bool Copy(Func<int, bool> accepts)
        {
            var next = Next;
            var isCopied = text.Length < Limits.NumberDigits && Try(accepts);
            if (isCopied)
            {
                text.Append((char)next);
            }

            return isCopied;
        }

        void MarkValid()
        {
            valid = text.Length;
            NumberEnd = Input.Taken;
        }
    }

    /// <summary>What strtol or strtoul makes of a value: the nearer limit if it does not fit.</summary>
    public static long Clamp(BigInteger value, int bits, bool isSigned)
    {
        var most = (BigInteger.One << (isSigned ? bits - 1 : bits)) - 1;
        if (isSigned)
        {
            value = BigInteger.Max(-most - 1, BigInteger.Min(most, value));
        }
        else if (BigInteger.Abs(value) > most)
        {
            value = most;
        }

        return (long)(ulong)(value & ulong.MaxValue);
    }

    /// <summary>Takes the next byte if it is within the limit and passes a test.</summary>
    protected bool Try(Func<int, bool> accepts) => Next is >= 0 and var next && accepts(next) && Input.Read() >= 0;

    private int? NextDigit(int radix)
    {
        var next = Next;
        if (next < 0 || radix is < 2 or > 36)
        {
            return null;
        }

        var digit = Literals.DigitValue((char)next);
        return digit < radix ? digit : null;
    }

    /// <summary>Takes any sign, and says whether it was a minus.</summary>
    private bool ReadSign() => !Try(c => c == '+') && Try(c => c == '-');
}

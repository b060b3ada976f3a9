using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>scanf's formats.</summary>
internal sealed class CScanner(CCall call, ByteSource input) : CNumberReader(input)
{
    /// <summary>Takes a format and its addresses from the call. Returns the number of values stored, or -1 if the input ended before any.</summary>
    public int Scan()
    {
        var (format, stored, start) = (call.SourceAt(call.Word()), 0, Input.Taken);
        while (format.Read() is >= 0 and var wanted)
        {
            Limit = long.MaxValue;
            if (HostText.IsSpace(wanted))
            {
                Input.SkipSpace();
                continue;
            }

            var discards = wanted == '%' && format.Peek() == '*' && format.Read() > 0;
            var (width, isLong) = (wanted == '%' ? CPrinter.ReadCount(format) : 0, false);
            var (size, letter) = wanted == '%' ? (CPrinter.ReadSize(format, out isLong), format.Read()) : (0, 0);
            if (letter == 'n')
            {
                Keep(discards, Input.Taken - start, size);
                continue;
            }

            if (letter is not (0 or 'c' or '['))
            {
                Input.SkipSpace();
            }

            if (Input.Peek() < 0)
            {
                return stored == 0 ? -1 : stored;
            }

            Limit = width > 0 ? Input.Taken + (long)width : letter == 'c' ? Input.Taken + 1 : Limit;
            if (letter is 0 or '%' ? !Try(c => c == wanted) : !Convert((char)letter, format, discards, size, isLong))
            {
                break;
            }

            stored += discards || letter is 0 or '%' ? 0 : 1;
        }

        return stored;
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
}

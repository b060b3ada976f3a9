using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>scanf's formats.</summary>
internal sealed class CScanner(CCall call, ByteSource input) : CNumberReader(input)
{
    /// <summary>The letter of a directive that is an ordinary character, which the input must match.</summary>
    private const int Literal = 0;

    /// <summary>
    /// Takes a format and its addresses from the call. Returns the number of values stored, or -1 if the input ended before any.
    /// </summary>
    public int Scan()
    {
        var format = call.SourceAt(call.Word());
        call.StartVariadic();
        var start = Input.Taken;
        var stored = 0;
        while (format.Read() is >= 0 and var wanted)
        {
            if (HostText.IsSpace(wanted))
            {
                Input.SkipSpace();
                continue;
            }

            var directive = wanted == '%' ? ReadDirective(format) : new Directive(Literal);
            if (directive.Letter == 'n')
            {
                Assign(directive, Input.Taken - start, directive.Size);
                continue;
            }

            if (directive.Letter is not (Literal or 'c' or '['))
            {
                Input.SkipSpace();
            }

            if (Input.Peek() < 0)
            {
                return stored == 0 ? -1 : stored;
            }

            Limit = LimitOf(directive);
            var isLiteral = directive.Letter is Literal or '%';
            var matches = isLiteral ? Try(c => c == wanted) : Convert(directive, format);
            if (!matches)
            {
                break;
            }

            if (!isLiteral && !directive.Discards)
            {
                stored++;
            }
        }

        return stored;
    }

    private static Directive ReadDirective(ByteSource format)
    {
        var discards = format.TryRead('*');
        var width = CPrinter.ReadCount(format);
        var size = CPrinter.ReadSize(format, out var isLong);
        return new Directive(format.Read(), discards, width, size, isLong);
    }

    /// <summary>Reads the rest of a set such as <c>[^a-z]</c>. A bracket that comes first is a member.</summary>
    private static Func<int, bool> ReadSet(ByteSource format)
    {
        var isInverted = format.TryRead('^');
        var members = new bool[256];
        var previous = -1;
        while (format.Read() is >= 0 and var next && (next != ']' || previous < 0))
        {
            var isRange = next == '-' && previous >= 0 && format.Peek() is not (']' or -1);
            var first = isRange ? previous : next;
            var last = isRange ? format.Peek() : next;
            for (var c = first; c <= last; c++)
            {
                members[c] = true;
            }

            previous = next;
        }

        return c => members[c] != isInverted;
    }

    private long LimitOf(Directive directive) => directive switch
    {
        { Width: > 0 } => Input.Taken + (long)directive.Width,
        { Letter: 'c' } => Input.Taken + 1,
        _ => long.MaxValue,
    };

    private bool Convert(Directive directive, ByteSource format) => directive.Letter switch
    {
        'c' => ScanCharacters(directive, _ => true, terminates: false),
        's' => ScanCharacters(directive, c => !HostText.IsSpace(c), terminates: true),
        '[' => ScanCharacters(directive, ReadSet(format), terminates: true),
        'f' or 'e' or 'g' or 'E' or 'G' or 'F' => ScanReal(directive, directive.IsLong ? FloatFormat.Double : FloatFormat.Single),
        'd' => ScanInteger(directive, radix: 10, isSigned: true),
        'i' => ScanInteger(directive, radix: 0, isSigned: true),
        'u' => ScanInteger(directive, radix: 10, isSigned: false),
        'o' => ScanInteger(directive, radix: 8, isSigned: false),
        'x' or 'X' or 'p' => ScanInteger(directive, radix: 16, isSigned: false),
        _ => false,
    };

    private bool ScanReal(Directive directive, FloatFormat format) => Assign(directive, ReadReal(format), format.Width / 8);

    private bool ScanInteger(Directive directive, int radix, bool isSigned) =>
        ReadInteger(radix) is { } value && Assign(directive, Clamp(value, Math.Max(32, directive.Size * 8), isSigned), directive.Size);

    private bool ScanCharacters(Directive directive, Func<int, bool> accepts, bool terminates)
    {
        var keeps = !directive.Discards;
        var address = keeps ? call.Word() : 0;
        var count = 0;
        for (; Next is >= 0 and var next && Try(accepts); count++)
        {
            if (keeps)
            {
                Store(address + count, next, 1);
            }
        }

        var matches = count > 0;
        if (matches && keeps && terminates)
        {
            call[address + count] = 0;
        }

        return matches;
    }

    /// <summary>Stores a value through the next argument. Returns whether there was a value.</summary>
    private bool Assign(Directive directive, long? value, int size)
    {
        if (!directive.Discards && value is { } known)
        {
            Store(call.Word(), known, size);
        }

        return value is not null;
    }

    /// <summary>Stores through an argument. If that is nowhere in the program's memory, the caller most likely passed a value.</summary>
    private void Store(long address, long value, int size)
    {
        try
        {
            call.Store(address, value, size);
        }
        catch (MachineFault fault) when (fault.Kind is FaultKind.MisalignedAccess or FaultKind.InvalidAddress && !IsInMemory(address))
        {
            var message = $"cannot write 0x{address:x8}, where the program has no memory; pass the variable's address, not its value";
            throw new MachineFault(FaultKind.InvalidAddress, message) { Address = fault.Address, Access = fault.Access };
        }
    }

    private bool IsInMemory(long address)
    {
        var regions = call.State.Image.Machine.Regions(call.State.Image).ToList();
        return regions.Count == 0 || regions.Exists(region => region.Contains((ulong)address));
    }

    /// <summary>One item of a format, such as <c>%*5ld</c>. The size is that of its integer, in bytes.</summary>
    private readonly record struct Directive(int Letter, bool Discards = false, int Width = 0, int Size = 0, bool IsLong = false);
}

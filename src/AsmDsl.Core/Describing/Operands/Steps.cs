using AsmDsl.Describing.Reading;
using AsmDsl.Describing.Tables;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Operands;

/// <summary>The values of a field: a whole number of steps, which the field holds, times a factor plus an addend.</summary>
internal sealed class Steps
{
    private readonly OperandOptions options;

    /// <summary>The steps that may be written. Where either sign is allowed, some of them share their bits.</summary>
    private readonly (long Least, long Greatest) written;

    public Steps(OperandOptions options)
    {
        this.options = options;
        var isComputed = options.Has("times") || options.Has("plus") || options.Range is not null;
        IsSigned = options.Has("signed") || (options.Kind == "relative" && !options.Has("unsigned"))
            || (options.Range is ( < 0, _) && !options.Has("unsigned") && !options.Has("plus") && options.Digits == 0);
        HasNoSign = options is { Kind: "", Digits: 0 } && !IsSigned && !isComputed && !options.Has("unsigned");
        var takesBoth = HasNoSign || options.Has("or unsigned") || DecimalsAreSigned;
        var lowest = -1L << (options.Width - 1);
        written = (IsSigned || takesBoth ? lowest : 0, IsSigned && !takesBoth ? ~lowest : options.Greatest);
        if (options.Range is { } range)
        {
            written = Within(range);
        }
    }

    public bool IsSigned { get; }

    /// <summary>Whether the description has said nothing of a sign, so that a meaning gets the bits as they are.</summary>
    public bool HasNoSign { get; }

    /// <summary>Whether only a number that is not written in decimal may use the sign bit as a value.</summary>
    public bool DecimalsAreSigned => options.Has("or hex") && options.Kind.Length == 0;

    public long Factor => options.Times;

    /// <summary>The values that may be written.</summary>
    public (long Least, long Greatest) Range => Between(written.Least, written.Greatest);

    /// <summary>The values that decoding gives.</summary>
    public (long Least, long Greatest) Decoded
    {
        get
        {
            var greatestSigned = (long)Bits.Mask(options.Width - 1);
            return IsSigned && written.Greatest > greatestSigned ? Between(~greatestSigned, greatestSigned) : Range;
        }
    }

    /// <summary>The bits that the field may hold, or null if no <c>range</c> limits them.</summary>
    public Cube[]? Accepted => options.Range is null ? null : Cube.Covering(options.Width, [.. Spans()]);

    /// <summary>The bits for a value that is in <see cref="Range"/>, or null if it falls between two steps.</summary>
    public ulong? Encode(long value) => (value - options.Plus) % Factor == 0 ? options.BitsOf((value - options.Plus) / Factor) : null;

    public long Decode(ulong raw) => ValueAt(IsSigned ? Bits.SignExtend(raw, options.Width) : Unsigned(raw).GetValueOrDefault());

    public bool Accepts(ulong raw) =>
        Unsigned(raw) is { } step && (options.Range is null || Allows(step) || (IsSigned && Allows(Bits.SignExtend(raw, options.Width))));

    private long? Unsigned(ulong raw) => options.Digits > 0 ? (long?)DecimalDigits.ValueOf(raw) : (long)raw;

    private bool Allows(long step) => step >= written.Least && step <= written.Greatest;

    private long ValueAt(long step) => (step * Factor) + options.Plus;

    private (long Least, long Greatest) Between(long first, long last) =>
        Factor > 0 ? (ValueAt(first), ValueAt(last)) : (ValueAt(last), ValueAt(first));

    private (long Least, long Greatest) Within((long Least, long Greatest) range)
    {
        var isHeld = range.Least >= Range.Least && range.Greatest <= Range.Greatest;
        if (!isHeld || Encode(range.Least) is null || Encode(range.Greatest) is null)
        {
            var message = FormattableString.Invariant($"the field holds {Range.Least} to {Range.Greatest} in steps of {Math.Abs(Factor)}");
            throw DescriptionException.Widths(options.Span, $"{message}, and so not both ends of this range");
        }

        var first = (range.Least - options.Plus) / Factor;
        var last = (range.Greatest - options.Plus) / Factor;
        return (Math.Min(first, last), Math.Max(first, last));
    }

    private IEnumerable<(ulong Low, ulong High)> Spans()
    {
        if (written.Least < 0)
        {
            yield return (options.BitsOf(written.Least), options.BitsOf(Math.Min(written.Greatest, -1)));
        }

        if (written.Greatest >= 0)
        {
            yield return (options.BitsOf(Math.Max(written.Least, 0)), options.BitsOf(written.Greatest));
        }
    }
}

using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>An expression. As it stands, an immediate that is stored as it is; subclasses store it otherwise.</summary>
internal class ValueOperand(string name, int width, long minimum, long maximum, string summary) : Operand(name, width, summary)
{
    public long Minimum { get; } = minimum;

    public long Maximum { get; } = maximum;

    /// <summary>The way out, for the message about a value that does not fit.</summary>
    public string? Advice { get; init; }

    /// <summary>The width at which the assembler's own numbers wrap, so that all ones means -1. Zero if they do not.</summary>
    public int WrapsAt { get; init; }

    /// <summary>Whether the field is a 64-bit cell that takes any integer.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>Whether the value is an address, which disassembly shows as a label.</summary>
    public bool IsAddress { get; init; }

    /// <summary>Whether the bits depend on where the instruction is, and so must wait for it to be placed.</summary>
    public virtual bool DependsOnAddress => false;

    public override string Expected => IsAddress ? "a label or address" : "a value";

    public static ValueOperand Signed(string name, int width, string summary) =>
        new(name, width, LeastSigned(width), ~LeastSigned(width), summary);

    public static ValueOperand Unsigned(string name, int width, string summary) => new(name, width, 0, GreatestUnsigned(width), summary);

    /// <summary>A field that takes its bits written as a signed or as an unsigned number.</summary>
    public static ValueOperand Either(string name, int width, string summary) =>
        new(name, width, LeastSigned(width), GreatestUnsigned(width), summary);

    /// <summary>An operand of a directive or synthetic, which checks it for itself.</summary>
    public static ValueOperand Any(string name, string summary) => new(name, 0, long.MinValue, long.MaxValue, summary);

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadExpression(scanner);

    /// <summary>
    /// Whether this value, as it is written, belongs to a later form of the same mnemonic. Builders ask, so that they choose as text does.
    /// </summary>
    public virtual bool LeavesToLaterForm(Expr value) => false;

    public virtual Problem? Encode(in FieldValue value, out ulong raw)
    {
        var number = Wrap(value.Number);
        raw = (ulong)number;
        return number >= Minimum && number <= Maximum ? null : DoesNotFit(value, Minimum, Maximum);
    }

    public virtual long Decode(ulong raw, in FieldSite site)
    {
        var isNegative = Minimum < 0 && (long)raw > Maximum;
        return isNegative ? Bits.SignExtend(raw, Width) : (long)raw;
    }

    /// <summary>Writes a decoded value so that it reads back as the same bits.</summary>
    public virtual string Format(long value, Disassembler disassembler) =>
        IsAddress ? disassembler.FormatAddress(value) : disassembler.FormatNumber(value, IsUnbounded);

    /// <summary>The same, for an operand whose text depends on where it stands.</summary>
    public virtual string FormatAt(long value, in FieldSite site, Disassembler disassembler) => Format(value, disassembler);

    /// <summary>The number as the machine's own assembler would hold it: see <see cref="WrapsAt"/>.</summary>
    public long Wrap(long number)
    {
        var wraps = WrapsAt > 0 && number >> WrapsAt == 0;
        return wraps ? Bits.SignExtend((ulong)number, WrapsAt) : number;
    }

    protected static Problem MisalignedTarget(in FieldValue value, int multiple) =>
        new(Rules.Misaligned, $"the target, 0x{Numerals.Hex((ulong)value.Number)}, is not a multiple of {multiple}; align it");

    protected Problem DoesNotFit(in FieldValue value, long minimum, long maximum)
    {
        var range = $"{Numerals.Decimal(minimum)} to {Numerals.Decimal(maximum)}";
        var message = $"{Numerals.Decimal(value.Number)} does not fit {value.Mnemonic}'s {Summary} ({range}){AdviceClause()}";
        return new Problem(Rules.OutOfRange, message);
    }

    protected string AdviceClause() => Advice is null ? string.Empty : $"; {Advice}";

    private static long LeastSigned(int width) => -1L << (width - 1);

    private static long GreatestUnsigned(int width) => (long)Bits.Mask(Math.Min(width, 63));
}

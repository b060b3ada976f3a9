using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>Where a field stands, for fields that are relative to their own place.</summary>
/// <param name="Address">The address of the instruction.</param>
/// <param name="Length">Its length in cells.</param>
/// <param name="UnitAddress">The address of the unit that holds the field.</param>
/// <param name="Context">The <see cref="Layout.Context"/> of the statement; null when decoding.</param>
internal readonly record struct FieldSite(long Address, int Length, long UnitAddress, object? Context)
{
    public long NextAddress => Address + Length;
}

/// <summary>A value on its way into a field.</summary>
/// <param name="Number">The value.</param>
/// <param name="Source">The bound expression that gave it.</param>
/// <param name="Mnemonic">The instruction or directive that the user wrote.</param>
/// <param name="Site">Where the field stands.</param>
internal readonly record struct FieldValue(long Number, Expr Source, string Mnemonic, FieldSite Site);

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

    public static ValueOperand Signed(string name, int width, string summary) => new(name, width, -(1L << (width - 1)), (1L << (width - 1)) - 1, summary);

    public static ValueOperand Unsigned(string name, int width, string summary) => new(name, width, 0, (long)Bits.Mask(Math.Min(width, 63)), summary);

    /// <summary>A field that takes its bits written as a signed or as an unsigned number.</summary>
    public static ValueOperand Either(string name, int width, string summary) =>
        new(name, width, -1L << (width - 1), (long)Bits.Mask(Math.Min(width, 63)), summary);

    /// <summary>An operand of a directive or synthetic, which checks it for itself.</summary>
    public static ValueOperand Any(string name, string summary) => new(name, 0, long.MinValue, long.MaxValue, summary);

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadExpression(scanner);

    /// <summary>Whether this value, as it is written, belongs to a later form of the same mnemonic. Builders ask, so that they choose as text does.</summary>
    public virtual bool LeavesToLaterForm(Expr value) => false;

    public virtual Problem? Encode(in FieldValue value, out ulong raw)
    {
        var number = Wrap(value.Number);
        raw = (ulong)number;
        return number >= Minimum && number <= Maximum ? null : DoesNotFit(value, Minimum, Maximum);
    }

    public virtual long Decode(ulong raw, in FieldSite site) => Minimum < 0 && (long)raw > Maximum ? Bits.SignExtend(raw, Width) : (long)raw;

    /// <summary>Writes a decoded value so that it reads back as the same bits.</summary>
    public virtual string Format(long value, Disassembler disassembler) =>
        IsAddress ? disassembler.FormatAddress(value) : disassembler.FormatNumber(value, IsUnbounded);

    public long Wrap(long number) => WrapsAt > 0 && number >> WrapsAt == 0 ? Bits.SignExtend((ulong)number, WrapsAt) : number;

    protected Problem DoesNotFit(in FieldValue value, long minimum, long maximum) => new(
        Rules.OutOfRange,
        $"{Numerals.Decimal(value.Number)} does not fit {value.Mnemonic}'s {Summary} ({Numerals.Decimal(minimum)} to {Numerals.Decimal(maximum)}){AdviceClause()}");

    protected string AdviceClause() => Advice is null ? string.Empty : $"; {Advice}";
}

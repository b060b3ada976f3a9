using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>An immediate in extension words. A byte takes a whole word, of which the processor uses the low half.</summary>
internal sealed class ImmediateOperand : ValueOperand
{
    public ImmediateOperand(int width, string summary)
        : base("value", Math.Max(16, width), -1L << (width - 1), (long)Bits.Mask(width), summary) => WrapsAt = 32;

    public override object? Read(Scanner scanner)
    {
        var value = base.Read(scanner);
        _ = value is not null && (scanner.TryLiteral(".L") || scanner.TryLiteral(".W"));
        return value;
    }

    public override long Decode(ulong raw, in FieldSite site) =>
        base.Decode(raw, site) is var value && value >= Minimum && value <= Maximum ? value : value & Maximum;

    public override string Format(long value, Disassembler disassembler) =>
        value > byte.MaxValue ? disassembler.FormatHex((ulong)value) : base.Format(value, disassembler);
}

/// <summary>A count from 1 to 8, in which three zero bits mean 8.</summary>
internal sealed class QuickOperand(string name, string summary) : ValueOperand(name, 3, 1, 8, summary)
{
    public override long Decode(ulong raw, in FieldSite site) => raw == 0 ? 8 : (long)raw;
}

/// <summary>A value that the processor sign-extends. Its bits may be written as an unsigned number too.</summary>
internal sealed class SignExtendedOperand(string name, int width, string summary) : ValueOperand(name, width, -1L << (width - 1), (long)Bits.Mask(width), summary)
{
    public override long Decode(ulong raw, in FieldSite site) => Bits.SignExtend(raw, Width);
}

/// <summary>An address in one word, which the processor sign-extends: the first and the last 32 KiB.</summary>
internal sealed class ShortAddressOperand : ValueOperand
{
    public ShortAddressOperand()
        : base("address", 16, short.MinValue, short.MaxValue, "short address") => (WrapsAt, IsAddress, Advice) = (32, true, "write .L, or no size, after it");

    public override long Decode(ulong raw, in FieldSite site) => (uint)(short)raw;
}

/// <summary>The target of a branch, measured from the instruction's second word.</summary>
internal sealed class BranchOperand : RelativeOperand
{
    public BranchOperand(int width, string advice)
        : base("target", width, width == 8 ? RelativeTo.NextInstruction : RelativeTo.Field, 1, 32, "where to go") => Advice = advice;

    // A short displacement of zero says that a word follows.
    public override bool Accepts(ulong raw) => raw != 0 || Width > 8;

    public override Problem? Encode(in FieldValue value, out ulong raw) => base.Encode(value, out raw)
        ?? (!Accepts(raw) ? new Problem(Rules.OutOfReach, $"a short branch cannot go to the very next instruction{AdviceClause()}")
        : value.Number % 2 != 0 ? new Problem(Rules.Misaligned, $"the target, ${Numerals.Hex((uint)value.Number)}, is odd; instructions start at even addresses")
        : null);
}

using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>An immediate in extension words. A byte takes a whole word, of which the processor uses the low half.</summary>
internal sealed class ImmediateOperand : ValueOperand
{
    public ImmediateOperand(Size size)
        : base("value", Math.Max(16, size.Width), -1L << (size.Width - 1), (long)Bits.Mask(size.Width), $"{size.Noun} immediate") =>
        WrapsAt = 32;

    /// <summary>Whether a negative byte has zeros above it, as in EASy68K, in place of its sign.</summary>
    public bool ClearsHighByte { get; init; }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        raw &= ClearsHighByte ? (ulong)Maximum : ulong.MaxValue;
        return problem;
    }

    public override long Decode(ulong raw, in FieldSite site) =>
        base.Decode(raw, site) is var value && value >= Minimum && value <= Maximum ? value : value & Maximum;

    public override string Format(long value, Disassembler disassembler) =>
        value > byte.MaxValue ? disassembler.FormatHex((ulong)value) : base.Format(value, disassembler);
}

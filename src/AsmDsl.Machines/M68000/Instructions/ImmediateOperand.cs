using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>An immediate in extension words. A byte takes a whole word, of which the processor uses the low half.</summary>
internal sealed class ImmediateOperand : ValueOperand
{
    public ImmediateOperand(int width, string summary)
        : base("value", Math.Max(16, width), -1L << (width - 1), (long)Bits.Mask(width), summary) => WrapsAt = 32;

    public override object? Read(Scanner scanner)
    {
        var value = base.Read(scanner);
        if (value is not null && !scanner.TryLiteral(".L"))
        {
            scanner.TryLiteral(".W");
        }

        return value;
    }

    public override long Decode(ulong raw, in FieldSite site) =>
        base.Decode(raw, site) is var value && value >= Minimum && value <= Maximum ? value : value & Maximum;

    public override string Format(long value, Disassembler disassembler) =>
        value > byte.MaxValue ? disassembler.FormatHex((ulong)value) : base.Format(value, disassembler);
}

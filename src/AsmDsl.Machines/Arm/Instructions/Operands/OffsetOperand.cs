using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The constant offset of a load or store: a bit that is set to add, and then a magnitude in steps of some bytes.</summary>
internal class OffsetOperand : ImmediateOperand
{
    // Subtracting zero has bits of its own, which a number cannot ask for.
    private static readonly NumberExpr MinusZero = new(0);

    private readonly int scale;

    public OffsetOperand(int bits, int scale, string name = "offset", string summary = "offset")
        : base(name, bits + 1, -(long)Bits.Mask(bits) * scale, (long)Bits.Mask(bits) * scale, summary)
    {
        this.scale = scale;
        Advice = "load it into a register with ldr = first";
    }

    private ulong Adds => 1UL << (Width - 1);

    public override object? Read(Scanner scanner)
    {
        // GNU as also takes a plus before the prefix.
        if (scanner.LooksAt("+#"))
        {
            scanner.Position++;
        }

        var isNegated = scanner.LooksAt("#-0");
        var offset = base.Read(scanner);
        return isNegated && offset is NumberExpr { Value: 0 } ? MinusZero : offset;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var offset = Wrap(value.Number);
        if (base.Encode(value, out raw) is { } problem)
        {
            return problem;
        }

        raw = FieldFor(offset, subtractsZero: value.Source == MinusZero);
        return offset % scale == 0
            ? null
            : new Problem(Rules.Misaligned, $"{value.Mnemonic}'s offset must be a multiple of {scale}, not {Numerals.Decimal(offset)}");
    }

    public override long Decode(ulong raw, in FieldSite site) => (long)(raw & ~Adds) * ((raw & Adds) == 0 ? -scale : scale);

    protected ulong FieldFor(long offset, bool subtractsZero)
    {
        var subtracts = offset < 0 || (offset == 0 && subtractsZero);
        return (ulong)(Math.Abs(offset) / scale) | (subtracts ? 0 : Adds);
    }
}

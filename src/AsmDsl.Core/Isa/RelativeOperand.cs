using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>An address that is stored as a signed distance, in steps of <c>scale</c> cells.</summary>
internal class RelativeOperand : ValueOperand
{
    private readonly RelativeTo origin;
    private readonly int scale;
    private readonly int addressBits;

    public RelativeOperand(string name, int width, RelativeTo origin, int scale, int addressBits, string summary)
        : base(name, width, -(1L << (width - 1)) * scale, ((1L << (width - 1)) - 1) * scale, summary)
    {
        this.origin = origin;
        this.scale = scale;
        this.addressBits = addressBits;
        IsAddress = true;
    }

    /// <summary>For a subclass that encodes and decodes for itself, and reaches the given distances.</summary>
    protected RelativeOperand(string name, int width, (long Least, long Greatest) reach, string summary)
        : base(name, width, reach.Least, reach.Greatest, summary) => IsAddress = true;

    public override bool DependsOnAddress => true;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        // A target within the address space, written signed or not, is reached the short way round it.
        var distance = value.Number - OriginOf(value.Site);
        if (value.Number >> addressBits is 0 or -1)
        {
            distance = Bits.SignExtend((ulong)distance, addressBits);
        }

        raw = (ulong)(distance / scale);
        if (distance < Minimum || distance > Maximum)
        {
            return new Problem(
                Rules.OutOfReach,
                $"the target is {Numerals.Decimal(distance)} addresses away, but {value.Mnemonic} reaches "
                + $"{Numerals.Decimal(Minimum)} to {Numerals.Decimal(Maximum)}{AdviceClause()}");
        }

        return distance % scale == 0 ? null : MisalignedTarget(value, scale);
    }

    public override long Decode(ulong raw, in FieldSite site) =>
        (OriginOf(site) + (Bits.SignExtend(raw, Width) * scale)) & (long)Bits.Mask(addressBits);

    private long OriginOf(in FieldSite site) => origin switch
    {
        RelativeTo.Instruction => site.Address,
        RelativeTo.NextInstruction => site.NextAddress,
        _ => site.UnitAddress,
    };
}

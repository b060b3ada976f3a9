using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>What a displacement is measured from.</summary>
internal enum RelativeTo
{
    Instruction,
    NextInstruction,

    /// <summary>The unit that holds the field, such as an extension word.</summary>
    Field,
}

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

    public override bool DependsOnAddress => true;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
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

        return distance % scale == 0
            ? null
            : new Problem(Rules.Misaligned, $"the target, 0x{Numerals.Hex((ulong)value.Number)}, is not a multiple of {scale}; align it");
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

/// <summary>An address that is stored as an offset, in steps of <c>scale</c> cells, into the page of the next instruction.</summary>
internal class PagedOperand : ValueOperand
{
    private readonly int scale;

    public PagedOperand(string name, int width, int scale, int addressBits, string summary)
        : base(name, width, 0, (long)Bits.Mask(addressBits), summary)
    {
        this.scale = scale;
        IsAddress = true;
    }

    public override bool DependsOnAddress => true;

    private long PageSize => (long)scale << Width;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)(value.Number % PageSize / scale);
        if (value.Number < Minimum || value.Number > Maximum)
        {
            return DoesNotFit(value, Minimum, Maximum);
        }

        var page = PageOf(value.Site);
        if (value.Number < page || value.Number >= page + PageSize)
        {
            return new Problem(
                Rules.PageFault,
                $"0x{Numerals.Hex((ulong)value.Number)} is not on the page that this {value.Mnemonic} can reach "
                + $"(0x{Numerals.Hex((ulong)page)} to 0x{Numerals.Hex((ulong)(page + PageSize - 1))}){AdviceClause()}");
        }

        return value.Number % scale == 0
            ? null
            : new Problem(Rules.Misaligned, $"the target, 0x{Numerals.Hex((ulong)value.Number)}, is not a multiple of {scale}; align it");
    }

    public override long Decode(ulong raw, in FieldSite site) => PageOf(site) + ((long)raw * scale);

    private long PageOf(in FieldSite site) => site.NextAddress & Maximum & -PageSize;
}

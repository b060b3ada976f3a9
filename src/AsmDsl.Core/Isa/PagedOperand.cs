using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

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

    /// <summary>Whether the page is that of the instruction itself instead.</summary>
    public bool IsOnOwnPage { get; init; }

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

        return value.Number % scale == 0 ? null : MisalignedTarget(value, scale);
    }

    public override long Decode(ulong raw, in FieldSite site) => PageOf(site) + ((long)raw * scale);

    private long PageOf(in FieldSite site) => (IsOnOwnPage ? site.Address : site.NextAddress) & Maximum & -PageSize;
}

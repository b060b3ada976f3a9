using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Sic;

/// <summary>An address that is stored as its distance from the next instruction.</summary>
/// <param name="isForced">Whether the source has asked for this mode, so that it takes any address in reach.</param>
/// <param name="isImmediate">Whether the address is the operand itself, which makes a plain number no address at all.</param>
internal sealed class SicPcRelative(bool isForced, bool isImmediate = false)
    : RelativeOperand("address", 12, RelativeTo.NextInstruction, 1, SicCpu.WordBits, "the address"), IRelocatable
{
    public const string Suffix = ":PC";

    public CellField? Field => null;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var applies = isForced || SicContext.Of(value.Site.Context).AllowsDisplacement(value.Source, originMoves: 1, isImmediate);
        return base.Encode(value, out raw) ?? (applies ? null : DoesNotFit(value, Minimum, Maximum));
    }

    // A plain number would be assembled as a direct address.
    public override string Format(long value, Disassembler disassembler) =>
        disassembler.FormatAddress(value) is var text && text == disassembler.FormatHex((ulong)value) ? text + Suffix : text;
}

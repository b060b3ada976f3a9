using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The target of a conditional branch that has a + or -, under one more bit: the low bit of BO.</summary>
/// <remarks>That bit is set when the hint goes against the default, which is that a branch is taken if its field is negative.</remarks>
internal sealed class HintedTarget : ValueOperand
{
    private readonly ValueOperand plain;

    public HintedTarget(ValueOperand plain, bool isLikely)
        : base(plain.Name, plain.Width + 1, plain.Minimum, plain.Maximum, plain.Summary)
    {
        this.plain = plain;
        IsLikely = isLikely;
        IsAddress = true;
    }

    public bool IsLikely { get; }

    public override bool DependsOnAddress => plain.DependsOnAddress;

    public override object Bind(Layout layout, Argument argument) => plain.Bind(layout, argument);

    public override bool Accepts(ulong raw) => raw == WithHint(raw);

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = plain.Encode(value, out var field);
        raw = WithHint(field);
        return problem;
    }

    public override long Decode(ulong raw, in FieldSite site) => plain.Decode(raw & Bits.Mask(plain.Width), site);

    public override string FormatAt(long value, in FieldSite site, Disassembler disassembler) => plain.FormatAt(value, site, disassembler);

    private ulong WithHint(ulong field)
    {
        var isBackward = Bits.SignExtend(field, plain.Width) < 0;
        return (field & Bits.Mask(plain.Width)) | (IsLikely == isBackward ? 0 : 1UL << plain.Width);
    }
}

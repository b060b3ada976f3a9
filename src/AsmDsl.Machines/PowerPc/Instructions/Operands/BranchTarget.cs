using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The target of a relative branch. As in GNU as, a plain number is a distance, and not an address.</summary>
internal sealed class BranchTarget(int width) : RelativeOperand("target", width, RelativeTo.Instruction, 4, 32, "where to go")
{
    public override object Bind(Layout layout, Argument argument)
    {
        var bound = base.Bind(layout, argument);
        return bound is NumberExpr distance ? layout.Bind(Expr.Here) + distance : bound;
    }

    public override string FormatAt(long value, in FieldSite site, Disassembler disassembler)
    {
        var text = Format(value, disassembler);
        var distance = Bits.SignExtend((ulong)(value - site.Address), 32);
        return char.IsDigit(text[0]) ? (distance < 0 ? "." : ".+") + Numerals.Decimal(distance) : text;
    }
}

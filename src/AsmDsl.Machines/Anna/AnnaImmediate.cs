using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Anna;

/// <summary>The 6-bit immediate: signed in decimal, its bits in hex, and never a label.</summary>
internal sealed class AnnaImmediate : ValueOperand
{
    public AnnaImmediate()
        : base("imm6", 6, -32, 31, "6-bit immediate") => Advice = "load it into a register with lli and lui first";

    public override object Bind(Layout layout, Argument argument)
    {
        if (argument.Value is not NameExpr)
        {
            return base.Bind(layout, argument);
        }

        layout.Diagnostics.Report(Rules.IllegalOperand, argument.Span, $"a 6-bit immediate cannot be a label; {Advice}");
        return Expr.Unknown;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var maximum = value.Source is NumberExpr { Notation: Notation.BitPattern } ? 0x3F : Maximum;
        return value.Number >= Minimum && value.Number <= maximum ? null : DoesNotFit(value, Minimum, maximum);
    }
}

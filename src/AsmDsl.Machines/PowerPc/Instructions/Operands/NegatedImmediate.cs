using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// The constant of a subtraction that is really an addition. Binding negates it, so that an object file sees what is stored.
/// </summary>
internal sealed class NegatedImmediate(Immediate added, PowerPcCpu cpu)
    : Immediate(added.Name, added.Width, -added.Maximum, -added.Minimum, cpu, added.Summary)
{
    public override object Bind(Layout layout, Argument argument) => UnaryExpr.Of(ExprFunction.Negate, (Expr)base.Bind(layout, argument));

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var written = value with { Number = -value.Number, Source = (value.Source as UnaryExpr)?.Operand ?? value.Source };
        raw = (ulong)value.Number;
        return base.Encode(written, out _);
    }
}

using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Sic;

/// <summary>An address that is stored as its distance from what BASE says is in register B.</summary>
internal sealed class SicBaseRelative(bool isImmediate) : ValueOperand("address", 12, 0, 4095, "the address"), IRelocatable
{
    public CellField? Field => null;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var context = SicContext.Of(value.Site.Context);
        var origin = Relocation.Of(context.Base ?? Expr.Unknown);
        raw = (ulong)(value.Number - origin.Value);
        var hasBase = origin is { IsLinear: true, Externals: [] };
        var applies = hasBase && context.AllowsDisplacement(value.Source, origin.Moves, isImmediate);
        return applies && raw <= (ulong)Maximum ? null : DoesNotFit(value, Minimum, Maximum);
    }
}

using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Finds loads and stores at constant addresses that the machine would refuse.</summary>
internal sealed class AlignmentCheck(FlowContext context) : FlowCheck(context)
{
    public override void Accessing(in Visit visit, in Op access, Known address)
    {
        var mask = access.Space.AlignmentMask(access.Cells);
        if (address.Kind == KnownKind.Constant && (address.Number & mask) != 0)
        {
            var name = Code.References.LabelAt(address.Number) is { } label ? $"'{label}', at " : string.Empty;
            Report(
                Rules.MisalignedAccess,
                visit.Node,
                $"{visit.Node.Mnemonic} needs an address that is a multiple of {Numerals.Decimal((long)mask + 1)}, but is given {name}0x{Numerals.Hex(address.Number)}; "
                + "align the data");
        }
    }
}

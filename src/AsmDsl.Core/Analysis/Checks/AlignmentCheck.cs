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
        if (address.Kind != KnownKind.Constant || (address.Number & mask) == 0)
        {
            return;
        }

        var alignment = Numerals.Decimal((long)mask + 1);
        var number = $"0x{Numerals.Hex(address.Number)}";
        var given = Code.References.LabelAt(address.Number) is { } label ? $"'{label}', at {number}" : number;
        Report(
            Rules.MisalignedAccess,
            visit.Node,
            $"{visit.Node.Mnemonic} needs an address that is a multiple of {alignment}, but is given {given}; align the data");
    }
}

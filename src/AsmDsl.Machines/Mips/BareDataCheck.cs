using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>Finds programs that were written for <c>spim -bare</c>, and so look for their data at 0x10000000 by number.</summary>
internal sealed class BareDataCheck(FlowContext context) : FlowCheck(context)
{
    private (CodeNode Node, ulong Address)? firstLoad;
    private bool storesThere;

    public override void Accessing(in Visit visit, in Op access, Known address)
    {
        // A pointer that starts at a constant and walks on has it as its number too.
        if (address.Kind is not (KnownKind.Constant or KnownKind.Indexed) || !MirrorsData(address.Number))
        {
            return;
        }

        if (access.Kind == OpKind.Load)
        {
            firstLoad ??= (visit.Node, address.Number);
        }
        else
        {
            // Once something has been loaded from there, a later store does not explain it.
            storesThere |= firstLoad is null;
        }
    }

    public override void Finish()
    {
        if (firstLoad is var (node, address) && !storesThere)
        {
            Report(Rules.MisleadingSource, node,
                $"this reads 0x{Numerals.Hex(address, 8)}, but .data starts at 0x10010000; "
                + "for a program written for spim -bare, use the setting data-address=0x10000000");
        }
    }

    /// <summary>Whether nothing is at an address, but data would be if it started at the bottom of its segment.</summary>
    private bool MirrorsData(ulong address) =>
        address is >= MipsLayout.Globals and < MipsLayout.UsualData
        && SegmentAt(address) is null
        && SegmentAt(address - MipsLayout.Globals + MipsLayout.UsualData) is not null;

    private Segment? SegmentAt(ulong address) =>
        Code.Program.Image.Segments.FirstOrDefault(segment => address >= segment.Address && address < segment.End);
}

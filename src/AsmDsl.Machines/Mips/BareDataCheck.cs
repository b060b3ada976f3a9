using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>Finds programs that were written for <c>spim -bare</c>, and so look for their data at 0x10000000 by number.</summary>
internal sealed class BareDataCheck(FlowContext context) : FlowCheck(context)
{
    // The registers that have been given such an address, and since then have at most been moved on, as a pointer in a loop is.
    private readonly Dictionary<Register, ulong> pointers = [];
    private (CodeNode Node, ulong Address)? firstLoad;
    private bool storesThere;

    public override void Executed(in Visit visit)
    {
        var effects = visit.Node.Effects;
        foreach (var register in effects.Writes)
        {
            if (visit.State[register].Value.Constant is { } value && MirrorsData(value))
            {
                pointers[register] = value;
            }
            else if (effects.Loads || effects.Reads.Count != 1 || effects.Reads[0] != register)
            {
                pointers.Remove(register);
            }
        }
    }

    public override void Accessing(in Visit visit, in Op access, Known address)
    {
        var pointer = visit.Node.Effects.Reads.Find(pointers.ContainsKey);
        var place = address.Kind is KnownKind.Constant or KnownKind.Indexed ? address.Number : 0;
        if (address.Kind != KnownKind.Constant && pointer is not null)
        {
            place = pointers[pointer];
        }

        if (!MirrorsData(place))
        {
            return;
        }

        if (access.Kind == OpKind.Load)
        {
            firstLoad ??= (visit.Node, place);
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

    /// <summary>
    /// Whether nothing is at an address, but data would be if it started at the bottom of its segment. From $gp on, games keep a bitmap.
    /// </summary>
    private bool MirrorsData(ulong address) =>
        address is >= MipsLayout.Globals and < MipsLayout.GlobalPointer
        && SegmentAt(address) is null
        && SegmentAt(address - MipsLayout.Globals + MipsLayout.UsualData) is not null;

    private Segment? SegmentAt(ulong address) =>
        Code.Program.Image.Segments.FirstOrDefault(segment => address >= segment.Address && address < segment.End);
}

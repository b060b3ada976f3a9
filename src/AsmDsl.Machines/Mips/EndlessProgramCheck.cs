using AsmDsl.Analysis;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Recognises programs that need no way to halt: those that have a handler, use the keyboard or display, or sleep.</summary>
internal sealed class EndlessProgramCheck(FlowContext context, MipsCpu cpu) : FlowCheck(context)
{
    private const ulong Sleep = 32;

    public override void Accessing(in Visit visit, in Op access, Known address) =>
        Context.MayRunForever |= address.Constant is { } place && IsConsole(place);

    public override void Executed(in Visit visit)
    {
        var writesTask = visit.Node.Effects.Writes.Contains(cpu.V0);
        Context.MayRunForever |= writesTask && visit.State[cpu.V0].Value.Constant == Sleep;
    }

    /// <summary>Flow cannot follow an address that is kept in a word of data, as it is in many games.</summary>
    public override void Finish()
    {
        var image = Code.Program.Image;
        Context.MayRunForever |= MipsKernel.HasHandler(image) || image.Segments.Any(HoldsAddressOfConsole);
    }

    private static bool IsConsole(ulong address) => address - MipsConsole.Address < MipsConsole.Length;

    private static bool HoldsAddressOfConsole(Segment segment)
    {
        var end = segment.Kind == SectionKind.Data ? segment.Address + (ulong)segment.Cells.Count : 0;
        for (var address = (segment.Address + 3) & ~3UL; address + 4 <= end; address += 4)
        {
            if (IsConsole(segment.Read(address, 4)))
            {
                return true;
            }
        }

        return false;
    }
}

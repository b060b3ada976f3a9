using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>A hot part of a program, compiled. It holds no machine's state, so any number may run it at once.</summary>
/// <remarks>It has a method for machines whose memory is flat, and one for the rest. Each is written when first needed.</remarks>
internal sealed class CompiledRegion(SharedProgram program, RegionGraph graph, CodeFootprint footprint)
{
    private readonly Lock gate = new();
    private readonly RegionMethod?[] methods = new RegionMethod?[2];
    private readonly bool hasTwoMethods = graph.Nodes.Exists(node => node.Prelude.Count > 0 || Array.Exists(node.Ops, IsAccess));

    public ulong Root { get; } = graph.Root;

    public bool IsTruncated { get; } = graph.IsTruncated;

    /// <summary>The sites that it covers, with the instruction that each held.</summary>
    public List<(Site Site, Instruction Instruction)> Sources { get; } = graph.Nodes.ConvertAll(node => (node.Site, node.Instruction));

    public CodeFootprint Footprint => footprint;

    /// <summary>Whether running it may let in an interrupt that is being refused.</summary>
    public bool WritesInterruptMask { get; } = graph.Nodes.Exists(node => node.Writes.Overlaps(program.Machine.Interrupts?.Masks ?? []));

    public RegionMethod MethodFor(bool isFlat) => methods[isFlat && hasTwoMethods ? 1 : 0] ?? Write(isFlat, int.MaxValue)!;

    /// <summary>Makes one of its methods, unless that would take more than some bytes of IL.</summary>
    public RegionMethod? Write(bool isFlat, int mostBytes)
    {
        // An emitter keeps its notes in the graph's nodes.
        lock (gate)
        {
            ref var method = ref methods[isFlat && hasTwoMethods ? 1 : 0];
            if (method is null)
            {
                var emitter = new RegionEmitter(graph, program, footprint, isFlat);
                emitter.Write();
                method = emitter.Size <= mostBytes ? emitter.Finish() : null;
            }

            return method;
        }
    }

    private static bool IsAccess(Op op) => op.Target is MemorySpace;
}

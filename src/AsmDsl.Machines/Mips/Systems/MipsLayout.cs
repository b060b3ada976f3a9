using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Where SPIM puts code, data, the heap and the stack.</summary>
internal sealed class MipsLayout : LinkPolicy
{
    public const string Externals = ".extern";
    public const ulong GlobalPointer = 0x10008000, LowestHeap = 0x10020000, HeapLength = 16 << 20;
    public const ulong ScratchStart = 0x60000000, ScratchLength = 0x10000000;
    public const ulong StackTop = 0x80000000, FirstFrame = 0x7FFFEFFC;

    private const long Text = 0x00400000, Globals = 0x10000000, Data = 0x10010000;
    private const ulong StackLength = 8 << 20;

    public MipsLayout()
    {
        DefaultAddress = Text;
        EntryNames = ["main", "__start"];
    }

    public static ulong EndOfCode(Image image) =>
        (ulong)Bits.AlignUp((long)EndOf(image, Text, segment => segment.Kind == SectionKind.Code), 4);

    public static ulong HeapStart(Image image) =>
        (ulong)Bits.AlignUp((long)EndOf(image, LowestHeap, segment => segment.End is > LowestHeap and < ScratchStart), 8);

    public static IEnumerable<MemoryRegion> Regions(Image image)
    {
        const MemoryAccess NoFetch = MemoryAccess.Read | MemoryAccess.Write;
        var memory = image.Machine.DataSpace;
        var heap = HeapStart(image);
        return
        [
            .. image.Segments.Select(segment =>
                new MemoryRegion(memory, segment.Address, (ulong)segment.Length, AccessTo(segment), segment.Name)),
            new(memory, Globals, heap - Globals, NoFetch, "data"),
            new(memory, heap, HeapLength, NoFetch, "heap"),
            new(memory, ScratchStart, ScratchLength, NoFetch, "arguments"),
            new(memory, StackTop - StackLength, StackLength, NoFetch, "stack") { IsStack = true },
        ];

        static MemoryAccess AccessTo(Segment segment) => segment.Kind == SectionKind.Code ? MemoryAccess.All : NoFetch;
    }

    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        // What .extern declares goes below the data, within reach of $gp.
        var next = Globals;
        foreach (var section in modules.SelectMany(module => module.Sections).Where(section => section.Name == Externals))
        {
            section.Address = Bits.AlignUp(next, section.Alignment);
            next = section.Address.Value + section.Length;
        }

        base.Place(modules, options, diagnostics);
    }

    protected override long NextAddress(Section section, Section? previous, long next) =>
        section.Kind == SectionKind.Code || previous is { Kind: not SectionKind.Code } ? next : Data;

    private static ulong EndOf(Image image, ulong otherwise, Func<Segment, bool> counts) =>
        image.Segments.LastOrDefault(counts)?.End ?? otherwise;
}

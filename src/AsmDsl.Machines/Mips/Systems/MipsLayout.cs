using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>Where SPIM or MARS puts code, data, the heap and the stack, and where it starts a program.</summary>
internal sealed class MipsLayout : LinkPolicy
{
    public const string Externals = ".extern";
    public const ulong GlobalPointer = 0x10008000;
    public const ulong ScratchStart = 0x60000000, ScratchLength = 0x10000000;
    public const ulong StackTop = 0x80000000, FirstFrame = 0x7FFFEFFC;
    public const long Globals = 0x10000000, UsualData = 0x10010000;
    public const string KernelTextName = ".ktext", KernelDataName = ".kdata";
    public const long KernelText = 0x80000000;

    private const long Text = 0x00400000, KernelData = 0x90000000;
    private const ulong SpimHeap = 0x10020000, SpimHeapLength = 16 << 20, SpimStackLength = 8 << 20;
    private const ulong MarsHeap = 0x10040000, MarsSegmentLength = 4 << 20, MarsDeviceLength = 1 << 16;
    private const ulong SpimKernelDataLength = 64 << 10;

    private readonly bool isMars;

    public MipsLayout(bool isMars, SettingValues chosen)
    {
        this.isMars = isMars;
        DefaultAddress = Text;
        DataStart = chosen[DataAddress];
        if (!isMars)
        {
            EntryNames = ["main", "__start"];
        }
        else if (chosen.IsOn(StartAtMain))
        {
            EntryNames = ["main"];
        }
    }

    public static MachineSetting DataAddress { get; } =
        new("data-address", UsualData, Globals, UsualData, "where .data starts; 0x10000000 for spim -bare") { IsFixed = true };

    public static MachineSetting StartAtMain { get; } = MachineSetting.Switch("start-at-main", "start at main, not the first instruction");

    public long DataStart { get; }

    public ulong LowestHeap => isMars ? MarsHeap : SpimHeap;

    /// <summary>MARS's heap must stop a word short of the end of its data segment.</summary>
    public ulong HeapLength => isMars ? Globals + MarsSegmentLength - MarsHeap - 4 : SpimHeapLength;

    public static bool IsKernel(string section) => section is KernelTextName or KernelDataName;

    public static ulong EndOfCode(Image image) =>
        (ulong)Bits.AlignUp((long)EndOf(image, Text, segment => segment is { Kind: SectionKind.Code, Address: < KernelText }), 4);

    /// <summary>SPIM moves the heap past large data. MARS lets the two overlap.</summary>
    public ulong HeapStart(Image image) => isMars
        ? MarsHeap
        : (ulong)Bits.AlignUp((long)EndOf(image, SpimHeap, segment => segment.End is > SpimHeap and < ScratchStart), 8);

    public IEnumerable<MemoryRegion> Regions(Image image)
    {
        const MemoryAccess NoFetch = MemoryAccess.Read | MemoryAccess.Write;
        var memory = image.Machine.DataSpace;
        var heap = HeapStart(image);
        var toCode = isMars ? MemoryAccess.Fetch : MemoryAccess.All;
        var stackLength = isMars ? MarsSegmentLength : SpimStackLength;
        List<MemoryRegion> regions =
        [
            .. image.Segments.Select(segment =>
                new MemoryRegion(memory, segment.Address, (ulong)segment.Length, AccessTo(segment), segment.Name)),
            new(memory, Globals, heap - Globals, NoFetch, "data"),
            new(memory, heap, HeapLength, NoFetch, "heap"),
            new(memory, ScratchStart, ScratchLength, NoFetch, "arguments"),
            new(memory, StackTop - stackLength, stackLength, NoFetch, "stack") { IsStack = true },
        ];
        if (image.Segments.Any(segment => IsKernel(segment.Name)))
        {
            regions.Add(new(memory, KernelData, isMars ? MarsSegmentLength : SpimKernelDataLength, NoFetch, "kernel data"));
        }

        if (isMars)
        {
            regions.Add(new(memory, MipsConsole.Address, MarsDeviceLength, NoFetch, "device memory"));
        }

        return regions;

        MemoryAccess AccessTo(Segment segment) => segment.Kind == SectionKind.Code ? toCode : NoFetch;
    }

    public override bool IsSystemSection(Section section) => IsKernel(section.Name);

    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        // What .extern declares goes below the data, within reach of $gp.
        PlaceFrom(Globals, Externals);
        PlaceFrom(KernelText, KernelTextName);
        PlaceFrom(KernelData, KernelDataName);
        base.Place(modules, options, diagnostics);

        void PlaceFrom(long next, string name)
        {
            foreach (var section in modules.SelectMany(module => module.Sections).Where(section => section.Name == name))
            {
                section.Address = section.Origin ?? Bits.AlignUp(next, section.Alignment);
                next = section.Address.Value + section.Length;
            }
        }
    }

    protected override long NextAddress(Section section, Section? previous, long next) =>
        section.Kind == SectionKind.Code || previous is { Kind: not SectionKind.Code } ? next : DataStart;

    private static ulong EndOf(Image image, ulong otherwise, Func<Segment, bool> counts) =>
        image.Segments.LastOrDefault(counts)?.End ?? otherwise;
}

using System.Collections.Concurrent;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation.Compiling;
using AsmDsl.Simulation.Interpreting;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>What all the machines of one image share, across threads: its pages, its decoded instructions and its compiled code.</summary>
/// <remarks>Machines with breakpoints and the like share a version of their own: see <see cref="ObservedAt"/>.</remarks>
internal sealed class SharedProgram
{
    // A program that wanders through empty memory must not keep an instruction for every address.
    private const int MostInstructions = 1 << 17;

    private const int MostObservedVersions = 32;

    // In a new process, so many steps of IR take about as long as the JIT does over the code that writes and runs microcode.
    private const int StepsBeforeMicrocode = 10_000;

    private readonly Lock gate = new();
    private readonly Dictionary<ulong, Site?[]> sitesByPage = [];

    // The versions of each instruction that programs rewrite: by address, and then by first unit.
    private readonly Dictionary<ulong, Dictionary<ulong, Instruction>> variants = [];
    private ConcurrentDictionary<object, object>? memos;
    private Dictionary<ObservedPlaces, SharedProgram>? observedVersions;
    private int instructionCount;
    private int stepsOfIr;

    public SharedProgram(Image image, IInstrumentation? instrumentation, bool countsCoverage)
    {
        Image = image;
        Machine = image.Machine;
        Instrumentation = instrumentation;
        MemoryRegion[] regions = [.. Machine.Regions(image)];
        var spaces = Machine.Spaces.Select(space => new ImagePages(space, image, regions)).ToList();
        if (instrumentation is not null)
        {
            spaces.AddRange(instrumentation.Spaces);
        }

        if (countsCoverage)
        {
            Counters = new Counters(spaces.Count, Machine.CodeSpace);
            spaces.Add(new ImagePages(Counters.Space, image, []));
        }

        Spaces = [.. spaces];
        Code = Spaces[Machine.CodeSpace.Index];
        ReturnAddress = Machine.ReturnAddress(image);
        Handover = new HandoverSlots(instrumentation?.SlotCount ?? Machine.Registers.SlotCount, Spaces.Length);
        Scratch = new ScratchSlots(Handover.End, isChecked: instrumentation is not null);
        Compiler = new RegionCompiler(this);
        Unobserved = this;
    }

    private SharedProgram(SharedProgram unobserved, ObservedPlaces places)
    {
        Image = unobserved.Image;
        Machine = unobserved.Machine;
        Instrumentation = unobserved.Instrumentation;
        Counters = unobserved.Counters;
        Spaces = unobserved.Spaces;
        Code = unobserved.Code;
        ReturnAddress = unobserved.ReturnAddress;
        Handover = unobserved.Handover;
        Scratch = unobserved.Scratch;
        Compiler = new RegionCompiler(this);
        Unobserved = unobserved;
        Places = places;
    }

    public Image Image { get; }

    public Machine Machine { get; }

    public ImagePages[] Spaces { get; }

    public ImagePages Code { get; }

    /// <summary>The address that a routine returns to when a test or the environment has called it.</summary>
    public ulong ReturnAddress { get; }

    public HandoverSlots Handover { get; }

    public ScratchSlots Scratch { get; }

    public RegionCompiler Compiler { get; }

    /// <summary>What checked runs add, if this is the checked version of the program.</summary>
    public IInstrumentation? Instrumentation { get; }

    /// <summary>What coverage adds, if this is the counting version of the program.</summary>
    public Counters? Counters { get; }

    /// <summary>The version for machines whose observers name no places. It may be this one.</summary>
    public SharedProgram Unobserved { get; }

    /// <summary>The instructions that this version leaves to the interpreter, if any.</summary>
    public ObservedPlaces? Places { get; }

    /// <summary>The version for machines that are observed at some places. It has its own sites and compiled code.</summary>
    public SharedProgram ObservedAt(ObservedPlaces places)
    {
        if (places.IsEmpty)
        {
            return Unobserved;
        }

        lock (Unobserved.gate)
        {
            var versions = Unobserved.observedVersions ??= [];
            if (!versions.TryGetValue(places, out var version))
            {
                if (versions.Count == MostObservedVersions)
                {
                    versions.Clear();
                }

                version = new SharedProgram(Unobserved, places);
                versions[places] = version;
            }

            return version;
        }
    }

    /// <summary>Counts a step that has no microcode, and says whether there have been enough. Threads count without a lock.</summary>
    public bool IsDueForMicrocode() => stepsOfIr >= StepsBeforeMicrocode || ++stepsOfIr == StepsBeforeMicrocode;

    /// <summary>Adds this version's checks to one of the <see cref="Fragments"/>.</summary>
    public Op[] InstrumentFragment(Op[] ops) => Instrumentation?.Instrument(ops, instruction: null, fetchesItself: false) ?? ops;

    /// <summary>Something worked out once for this image, under a key that stands for the question.</summary>
    public TValue Memo<TKey, TValue>(TKey key, Func<SharedProgram, TKey, TValue> make)
        where TKey : class
        where TValue : class
    {
        var known = LazyInitializer.EnsureInitialized(ref Unobserved.memos, () => []);
        return (TValue)(known.TryGetValue(key, out var value) ? value : known.GetOrAdd(key, make(Unobserved, key)));
    }

    /// <summary>The sites of the page of code that starts at an address, by offset.</summary>
    public Site?[] SitesOf(ulong pageStart)
    {
        lock (gate)
        {
            if (!sitesByPage.TryGetValue(pageStart, out var sites))
            {
                sites = new Site?[Code.OffsetMask + 1];
                sitesByPage[pageStart] = sites;
            }

            return sites;
        }
    }

    public Site? FindSite(ulong address)
    {
        lock (gate)
        {
            return sitesByPage.TryGetValue(Code.StartOf(address), out var sites) ? sites[address & Code.OffsetMask] : null;
        }
    }

    /// <summary>The site at an address, made if need be; null if the machine's memory holds no instruction there.</summary>
    public Site? TryOpenSite(AddressSpace memory, ulong address)
    {
        if (FindSite(address) is { } known)
        {
            return known;
        }

        try
        {
            var site = new Site(address, Decode(memory, address, hasChanged: false));
            SitesOf(Code.StartOf(address))[address & Code.OffsetMask] = site;
            return site;
        }
        catch (MachineFault)
        {
            return null;
        }
    }

    /// <summary>IR for a rewritten instruction, if there is such, and the bits that may change without its faulting.</summary>
    public (Op[]? Ops, ulong FreeBits) LiftVariable(Instruction instruction, ulong changedBits)
    {
        if (VariableInstruction.Lift(instruction.Decoded, instruction.UnitAt(0), changedBits) is not var (block, freeBits))
        {
            return (null, 0);
        }

        return (Instrument(block.Ops, instruction.Decoded, fetchesItself: true), freeBits);
    }

    /// <summary>The instruction that a machine's memory holds at an address. Code that is rewritten keeps each of its versions.</summary>
    public Instruction Decode(AddressSpace memory, ulong address, bool hasChanged)
    {
        var firstUnit = memory.Fetch(address, Machine.Instructions.UnitCells);
        if (hasChanged && FindVariant(address, firstUnit) is { } known && memory.Holds(address, known.Bytes))
        {
            return known;
        }

        var instruction = Lift(memory, address, firstUnit);
        lock (gate)
        {
            if (++instructionCount > MostInstructions)
            {
                sitesByPage.Clear();
                variants.Clear();
                instructionCount = 0;
            }

            if (hasChanged)
            {
                variants.TryAdd(address, []);
                variants[address][firstUnit] = instruction;
            }
        }

        return instruction;
    }

    /// <summary>The instruction for a virtual address, read from a physical one. Its IR is rewritten before it is instrumented.</summary>
    public Instruction LiftMapped(AddressSpace memory, ulong address, ulong physical, Func<Op[], Op[]> rewrite)
    {
        var decoded = DecodeOrFault(memory, address, physical);
        var ops = Instrument(rewrite(decoded.Lift().Ops), decoded, fetchesItself: false);
        return new Instruction(decoded, ops, memory.Copy(physical, decoded.Length), imagePage: null);
    }

    private static MachineFault FetchFault(FaultKind kind, ulong address, string message) =>
        new(kind, message) { Address = address, Access = MemoryAccess.Fetch };

    private Instruction? FindVariant(ulong address, ulong firstUnit)
    {
        lock (gate)
        {
            return variants.GetValueOrDefault(address)?.GetValueOrDefault(firstUnit);
        }
    }

    private Op[] Instrument(Op[] ops, DecodedInstruction instruction, bool fetchesItself)
    {
        var withChecks = Instrumentation?.Instrument(ops, instruction, fetchesItself) ?? ops;
        var withCounters = Counters?.Instrument(withChecks, instruction.Address) ?? withChecks;
        return Places?.Instrument(withCounters, Machine.DataSpace) ?? withCounters;
    }

    private DecodedInstruction DecodeOrFault(AddressSpace memory, ulong address, ulong physical)
    {
        var set = Machine.Instructions;
        var decoder = new Decoder(set, at => memory.Fetch(at - address + physical, set.UnitCells));
        if (decoder.Decode(address)?.In(Image) is { } decoded)
        {
            return Instrumentation is null ? decoded : decoded with { IsChecked = true };
        }

        var unit = memory.Fetch(physical, set.UnitCells);
        var shown = set.Digits > 0 ? set.Space.FormatCell(unit) : "0x" + Numerals.Hex(unit, Math.Min(set.UnitBits, 32) / 4);
        throw FetchFault(FaultKind.IllegalInstruction, address, $"{shown} is not an instruction");
    }

    private Instruction Lift(AddressSpace memory, ulong address, ulong firstUnit)
    {
        var set = Machine.Instructions;
        var decoded = DecodeOrFault(memory, address, physical: address);
        var bytes = memory.Copy(address, decoded.Length);
        var isEmpty = firstUnit == 0 && Array.TrueForAll(bytes, each => each == 0);
        if (isEmpty && Machine.FaultsInEmptyMemory && address >= Image.EndOf(set.Space))
        {
            const string Message = "the program has run past its end into empty memory; halt or return before it does";
            throw FetchFault(FaultKind.InvalidAddress, address, Message);
        }

        var page = Code.PageAt(Code.StartOf(address));
        var isInImagePage = memory.PageOf(address) == page && Code.FitsInPage(address, decoded.Length);
        var ops = Instrument(decoded.Lift().Ops, decoded, fetchesItself: false);
        return new Instruction(decoded, ops, bytes, isInImagePage ? page : null) { IsObserved = Places?.Includes(address, ops) == true };
    }
}

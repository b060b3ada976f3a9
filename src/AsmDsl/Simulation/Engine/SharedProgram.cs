using System.Collections.Concurrent;
using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation.Compiling;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>What all the machines of one image share, across threads: its pages, its decoded instructions and its compiled code.</summary>
internal sealed class SharedProgram
{
    // A program that wanders through empty memory must not keep an instruction for every address.
    private const int MostInstructions = 1 << 17;

    private readonly Lock gate = new();
    private readonly Dictionary<ulong, Site?[]> sites = [];
    private readonly Dictionary<ulong, Dictionary<ulong, Instruction>> variants = [];
    private ConcurrentDictionary<object, object>? memos;
    private int instructionCount;

    private SharedProgram(Image image, bool isChecked, bool counts)
    {
        Image = image;
        Machine = image.Machine;
        MemoryRegion[] regions = [.. Machine.Regions(image)];
        var spaces = new List<MemorySpace>(Machine.Spaces).ConvertAll(space => new ImagePages(space, image, regions));
        Shadows = isChecked ? new Shadows(image) : null;
        spaces.AddRange(Shadows is null ? [] : [new MarkPages(Shadows.Cells, image), new ImagePages(Shadows.Frames, image, []), new ImagePages(Shadows.Notes, image, [])]);
        Counters = counts ? new Counters(spaces.Count, Machine.CodeSpace) : null;
        Spaces = Counters is null ? [.. spaces] : [.. spaces, new ImagePages(Counters.Space, image, [])];
        Code = Spaces[Machine.CodeSpace.Index];
        ReturnAddress = Machine.ReturnAddress(image);
        Scratch = new Scratch(Shadows?.SlotCount ?? Machine.Registers.SlotCount, Spaces.Length);
        Compiler = new RegionCompiler(this);
    }

    public Image Image { get; }

    public Machine Machine { get; }

    public ImagePages[] Spaces { get; }

    public ImagePages Code { get; }

    public ulong ReturnAddress { get; }

    public Scratch Scratch { get; }

    public RegionCompiler Compiler { get; }

    /// <summary>The state that checked mode adds, if this is the checked version of the program.</summary>
    public Shadows? Shadows { get; }

    /// <summary>The state that coverage adds, if this is the counting version of the program.</summary>
    public Counters? Counters { get; }

    /// <summary>The version of an image that some options call for. Each has its own IR, so a plain run pays nothing for the others.</summary>
    public static SharedProgram Of(ProgramImage image, RunOptions options)
    {
        var (isChecked, counts) = (options.IsChecked, Counters.AreWanted(options));
        var index = (isChecked ? 1 : 0) + (counts ? 2 : 0);
        if ((image.Shared as SharedProgram?[])?[index] is { } program)
        {
            return program;
        }

        lock (image.Image)
        {
            return ((SharedProgram?[])(image.Shared ??= new SharedProgram?[4]))[index] ??= new SharedProgram(image.Image, isChecked, counts);
        }
    }

    /// <summary>Adds this version's checks and counts to the IR of an instruction, or to IR that runs beside the program.</summary>
    public Op[] Instrument(Op[] ops, DecodedInstruction? instruction, bool fetchesItself = false)
    {
        ops = Shadows is null ? ops : CheckInstrumenter.Instrument(this, Shadows, ops, instruction, fetchesItself);
        return Counters is null || instruction is null ? ops : Counters.Instrument(ops, instruction.Address);
    }

    /// <summary>Something worked out once for this image, under a key that stands for the question.</summary>
    public TValue Memo<TKey, TValue>(TKey key, Func<SharedProgram, TKey, TValue> make)
        where TKey : class
        where TValue : class
    {
        var known = LazyInitializer.EnsureInitialized(ref memos, () => []);
        return (TValue)(known.TryGetValue(key, out var value) ? value : known.GetOrAdd(key, make(this, key)));
    }

    /// <summary>The sites of the page of code that starts at an address, by offset.</summary>
    public Site?[] SitesOf(ulong pageStart)
    {
        lock (gate)
        {
            return sites.TryGetValue(pageStart, out var page) ? page : sites[pageStart] = new Site?[Code.OffsetMask + 1];
        }
    }

    public Site? FindSite(ulong address)
    {
        lock (gate)
        {
            return sites.TryGetValue(address & ~Code.OffsetMask, out var page) ? page[address & Code.OffsetMask] : null;
        }
    }

    /// <summary>The site at an address, made if need be; null if the machine's memory holds no instruction there.</summary>
    public Site? TryOpenSite(AddressSpace memory, ulong address)
    {
        try
        {
            return FindSite(address) ?? (SitesOf(address & ~Code.OffsetMask)[address & Code.OffsetMask] = new Site(address, Decode(memory, address, hasChanged: false)));
        }
        catch (MachineFault)
        {
            return null;
        }
    }

    /// <summary>IR for an instruction that is rewritten, if there is such, and the bits that may change without its faulting.</summary>
    public (Op[]? Ops, ulong FreeBits) LiftVariable(Instruction instruction, ulong changedBits) =>
        VariableInstruction.Lift(instruction.Decoded, instruction.UnitAt(0), changedBits) is var (block, freeBits)
            ? (Instrument(block.Ops, instruction.Decoded, fetchesItself: true), freeBits)
            : default;

    /// <summary>The instruction that a machine's memory holds at an address. Code that is rewritten keeps each of its versions.</summary>
    public Instruction Decode(AddressSpace memory, ulong address, bool hasChanged)
    {
        var set = Machine.Instructions;
        var first = memory.Fetch(address, set.UnitCells);
        lock (gate)
        {
            if (hasChanged && variants.TryGetValue(address, out var seen) && seen.TryGetValue(first, out var known) && memory.Holds(address, known.Bytes))
            {
                return known;
            }
        }

        var instruction = Lift(memory, address, first);
        lock (gate)
        {
            if (++instructionCount > MostInstructions)
            {
                sites.Clear();
                variants.Clear();
                instructionCount = 0;
            }

            if (hasChanged)
            {
                (variants.TryGetValue(address, out var seen) ? seen : variants[address] = [])[first] = instruction;
            }
        }

        return instruction;
    }

    private Instruction Lift(AddressSpace memory, ulong address, ulong first)
    {
        var set = Machine.Instructions;
        var decoded = new Decoder(set, at => memory.Fetch(at, set.UnitCells)).Decode(address)
            ?? throw new MachineFault(FaultKind.IllegalInstruction, $"0x{Numerals.Hex(first, Math.Min(set.UnitBits, 32) / 4)} is not an instruction")
            {
                Address = address,
                Access = MemoryAccess.Fetch,
            };
        if (first == 0 && Machine.FaultsInEmptyMemory && address >= Image.EndOf(set.Space)
            && Array.TrueForAll(memory.Copy(address, decoded.Length), cell => cell == 0))
        {
            throw new MachineFault(FaultKind.InvalidAddress, "the program has run past its end into empty memory; halt or return before it does")
            {
                Address = address,
                Access = MemoryAccess.Fetch,
            };
        }

        var page = Code.PageAt(address & ~Code.OffsetMask);
        var isInImage = memory.PageOf(address) == page && (address & Code.OffsetMask) + (ulong)decoded.Length <= Code.OffsetMask + 1;
        return new Instruction(decoded, Instrument(decoded.Lift().Ops, decoded), memory.Copy(address, decoded.Length), isInImage ? page : null);
    }
}

/// <summary>Which tiers a machine may use.</summary>
internal enum Tiering
{
    /// <summary>Interpret, and compile what proves hot.</summary>
    Adaptive,
    InterpretOnly,

    /// <summary>Compile everything before running it, as tests of the compiler need.</summary>
    CompileAtOnce,
}

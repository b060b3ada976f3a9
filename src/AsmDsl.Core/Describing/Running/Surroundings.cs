using AsmDsl.Analysis;
using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Running;

/// <summary>What surrounds a running program: the sections <c>program</c>, <c>on</c>, <c>device</c> and <c>convention</c>.</summary>
internal sealed class Surroundings
{
    private const int MostDevices = 64;

    private readonly Description description;
    private readonly FreeMemory free;

    public Surroundings(Description description)
    {
        this.description = description;
        Program = ProgramRules.Read(description, Section("program"));
        ReadEach("device", AddDevice);
        ReadEach("on", AddEvent);
        free = new FreeMemory(description.Data, Devices);
        Linking = new DescribedLinking(Program, description.Code);
        var convention = new ConventionReader(description).Read(Section("convention"));
        Convention = new DescribedConvention(description, convention, convention.LinkageFor(EndsAfterCode), free);
        Advisor = new DescribedAdvisor(this);
    }

    public ProgramRules Program { get; }

    public LinkPolicy Linking { get; }

    public DescribedConvention Convention { get; }

    public MachineAdvisor Advisor { get; }

    public List<MappedRegister> Devices { get; } = [];

    public List<FaultHandler> Handlers { get; } = [];

    public Script? OnStart { get; private set; }

    public Script? OnEnd { get; private set; }

    public bool EndsAfterCode => Program.Ending is Ending.AfterLastInstruction or Ending.AfterLastCell;

    /// <summary>Reads an address that is a number or a definition.</summary>
    public static long Constant(Description description, TokenReader tokens, string what, long maximum) =>
        new Binder(description, []).Constant(ExpressionParser.Read(tokens), what, 0, maximum);

    /// <summary>Whether empty memory holds a halt, which programs may then rely on.</summary>
    public bool ZerosHalt() =>
        new Decoder(description.Instructions, _ => 0).Decode(0)?.Lift().Ops.Any(op => op.Kind == OpKind.Halt) ?? false;

    public ulong ReturnAddress(Image image)
    {
        var set = description.Instructions;
        if (EndsAfterCode)
        {
            var ends = Program.Ending == Ending.AfterLastInstruction
                ? image.SourceMap.Entries.Where(IsInstruction).Select(entry => entry.Address + (ulong)entry.Length)
                : [];
            return ends.DefaultIfEmpty(image.EndOf(set.Space)).Max() & set.Space.AddressMask;
        }

        // Every address may be memory, so calls return to the last unit of the largest unused stretch.
        var (start, length) = free.LargestGap(image, description.Code);
        var unit = (ulong)set.UnitCells;
        return (((start + length) / unit) - 1) * unit & set.Space.AddressMask;

        bool IsInstruction(SourceMapEntry entry) => entry.Space == set.Space && entry.Kind == ContentKind.Instruction;
    }

    private Line? Section(string keyword)
    {
        var section = description.Single(keyword);
        description.Read(section is null ? null : section with { Children = [] }, _ => { });
        return section;
    }

    private void ReadEach(string keyword, Action<Line> read)
    {
        foreach (var line in description.LinesOf(keyword))
        {
            description.Mistakes.Try(() => read(line));
        }
    }

    private void AddDevice(Line line)
    {
        if (Devices.Count == MostDevices)
        {
            throw DescriptionException.Limit(line.Span, $"a machine may have {MostDevices} devices");
        }

        var device = MappedRegister.Read(description, line);
        if (Devices.Exists(other => other.Address < device.End && device.Address < other.End))
        {
            throw new DescriptionException(Rules.DeclaredTwice, line.Span, "another device has this address already");
        }

        Devices.Add(device);
    }

    private void AddEvent(Line line)
    {
        var tokens = line.Tokens();
        tokens.Take();
        var name = tokens.OneOf("start", "end", "fault");
        if (name == "fault")
        {
            AddHandler(FaultHandler.Read(description, line, tokens), line);
            return;
        }

        var isStart = name == "start";
        if ((isStart ? OnStart : OnEnd) is not null)
        {
            throw new DescriptionException(Rules.DeclaredTwice, line.Span, $"there is an 'on {name}' already; join the two");
        }

        tokens.Expect(":");
        var script = new Script(Binder.BindBlock(description, line, tokens, null), hasResult: false);
        if (isStart && (script.Jumps || script.Halts || script.UsesConsole))
        {
            const string Message = "'on start' can only set registers and memory; say where programs start with 'entry' under 'program'";
            throw DescriptionException.Impossible(line.Span, Message);
        }

        if (script.Jumps)
        {
            throw DescriptionException.Impossible(line.Span, "'on end' cannot jump, since the run is over");
        }

        OnStart = isStart ? script : OnStart;
        OnEnd = isStart ? OnEnd : script;
    }

    private void AddHandler(FaultHandler handler, Line line)
    {
        if (Handlers.Exists(other => other.Kinds.Intersect(handler.Kinds).Any()))
        {
            throw new DescriptionException(Rules.DeclaredTwice, line.Span, "one of these kinds of fault has an 'on fault' already");
        }

        Handlers.Add(handler);
    }

    private sealed class DescribedAdvisor(Surroundings surroundings) : MachineAdvisor
    {
        public override IReadOnlyList<Register> Preset { get; } = surroundings.Program.TrustsRegisters
            ? surroundings.description.Registers.All
            : [.. (surroundings.OnStart?.Ops ?? []).Where(op => op.Kind == OpKind.Write).Select(op => op.Register)];

        public override bool MayRunForever => surroundings.Program.Ending == Ending.Never;
    }
}

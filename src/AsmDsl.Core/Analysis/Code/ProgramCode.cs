using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>The instructions of a linked program, decoded and lifted, with what lies between them.</summary>
internal sealed class ProgramCode
{
    private readonly Dictionary<ulong, CodeNode> byAddress = [];
    private readonly Dictionary<ulong, Placement> others = [];
    private readonly List<CodeNode> nodes = [];
    private readonly Decoder decoder;
    private readonly HashSet<Register> selectors;
    private Segment? segment;

    public ProgramCode(LinkedProgram program, CancellationToken cancellation)
    {
        (Program, Cancellation) = (program, cancellation);
        decoder = new Decoder(Machine.Instructions, ReadUnit);
        selectors = [.. Machine.Registers.All.Select(register => register.Selector).OfType<Register>()];
        foreach (var module in program.Modules)
        {
            IsWhole &= module is { IsIncomplete: false, IsCutShort: false, Faulty.Count: 0 }
                && (module.Placements.Count > 0 || module.Sections.TrueForAll(section => section.Length == 0));
            foreach (var placement in module.Placements)
            {
                cancellation.ThrowIfCancellationRequested();
                Add(module, placement);
            }
        }

        nodes.Sort((a, b) => a.Address.CompareTo(b.Address));
        for (var i = 0; i < nodes.Count; i++)
        {
            nodes[i].Index = i;
            if (i > 0 && nodes[i - 1].Instruction.NextAddress == nodes[i].Address)
            {
                (nodes[i - 1].Next, nodes[i].Previous) = (nodes[i], nodes[i - 1]);
            }
        }

        References = new CodeReferences(this);
    }

    public LinkedProgram Program { get; }

    public Machine Machine => Program.Machine;

    public CancellationToken Cancellation { get; }

    /// <summary>The instructions, by address.</summary>
    public IReadOnlyList<CodeNode> Nodes => nodes;

    /// <summary>The instructions that the user wrote.</summary>
    public IEnumerable<CodeNode> Written => nodes.Where(node => !node.Module.IsLibrary);

    public CodeReferences References { get; }

    /// <summary>Whether every statement is known in full. Those of an object file are not.</summary>
    public bool IsWhole { get; private set; } = true;

    public CodeNode? At(ulong? address) => address is { } known && byAddress.TryGetValue(known, out var node) ? node : null;

    /// <summary>The statement other than an instruction that starts at a code address.</summary>
    public Placement? OtherAt(ulong address) => others.TryGetValue(address, out var placement) ? placement : null;

    /// <summary>What the cells at an address would do if they ran, whatever put them there.</summary>
    public Effects? EffectsAt(ulong address) => decoder.Decode(address) is { } instruction ? EffectsOf(instruction.Lift()) : null;

    private Effects EffectsOf(IrBlock block) => new(block, Machine.CycleCounter, selectors);

    private void Add(ObjectModule module, Placement placement)
    {
        if (placement.Section.Space != Machine.CodeSpace)
        {
            return;
        }

        var (address, end) = ((ulong)placement.Address, (ulong)(placement.Address + placement.Length));

        // The zeros in a faulty field may make an instruction seem longer than it is.
        while (placement.Kind == ContentKind.Instruction && address < end && !byAddress.ContainsKey(address)
            && decoder.Decode(address) is { } instruction && (address + (ulong)instruction.Length <= end || module.Faulty.Contains(placement.Span)))
        {
            var block = instruction.Lift();
            nodes.Add(byAddress[address] = new CodeNode(instruction, block, EffectsOf(block), module, placement));
            address += (ulong)instruction.Length;
        }

        if (address < end)
        {
            others[address] = placement.Kind == ContentKind.Instruction ? placement with { Kind = ContentKind.Unknown } : placement;
            IsWhole &= others[address].Kind != ContentKind.Unknown;
        }
    }

    private ulong ReadUnit(ulong address)
    {
        segment = segment is not null && segment.Contains(address) ? segment : Program.Image.SegmentAt(Machine.CodeSpace, address);
        return segment?.Cells.Read((long)(address - segment.Address), Machine.Instructions.UnitCells) ?? 0;
    }
}

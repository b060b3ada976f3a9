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
    private readonly ImageDecoder decoder;
    private readonly LiftCache? cache;
    private readonly Func<DecodedInstruction, LiftCache.Lifted> lift;
    private readonly HashSet<Register> selectors;

    public ProgramCode(LinkedProgram program, CancellationToken cancellation, LiftCache? cache = null)
    {
        this.cache = cache;
        lift = Lift;
        Program = program;
        Cancellation = cancellation;
        decoder = new ImageDecoder(program.Image);
        selectors = [.. Machine.Registers.All.Select(register => register.Selector).OfType<Register>()];
        foreach (var module in program.Modules)
        {
            var isObjectFile = module.Placements.Count == 0 && module.Sections.Exists(section => section.Length != 0);
            IsWhole &= module is { IsIncomplete: false, IsCutShort: false, Faulty.Count: 0 } && !isObjectFile;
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
                nodes[i - 1].Next = nodes[i];
                nodes[i].Previous = nodes[i - 1];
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

    private LiftCache.Lifted Lift(DecodedInstruction instruction)
    {
        var block = instruction.Lift();
        return new LiftCache.Lifted(instruction, block, EffectsOf(block));
    }

    /// <summary>Decodes the instructions of one statement, and gives the address at which it had to stop.</summary>
    private ulong AddInstructions(ObjectModule module, Placement placement, ulong end)
    {
        var address = (ulong)placement.Address;
        while (address < end && !byAddress.ContainsKey(address) && decoder.Decode(address) is { } instruction)
        {
            // The zeros in a faulty field may make an instruction seem longer than it is.
            var overruns = address + (ulong)instruction.Length > end;
            if (overruns && !module.Faulty.Contains(placement.Span))
            {
                break;
            }

            var lifted = cache?.Get(instruction, lift) ?? Lift(instruction);
            var node = new CodeNode(lifted.Instruction, lifted.Block, lifted.Effects, module, placement);
            byAddress[address] = node;
            nodes.Add(node);
            address += (ulong)instruction.Length;
        }

        return address;
    }

    private void Add(ObjectModule module, Placement placement)
    {
        if (placement.Section.Space != Machine.CodeSpace)
        {
            return;
        }

        var end = (ulong)(placement.Address + placement.Length);
        var isInstruction = placement.Kind == ContentKind.Instruction;
        var address = isInstruction ? AddInstructions(module, placement, end) : (ulong)placement.Address;
        if (address < end)
        {
            var rest = isInstruction ? placement with { Kind = ContentKind.Unknown } : placement;
            others[address] = rest;
            IsWhole &= rest.Kind != ContentKind.Unknown;
        }
    }
}

using System.Numerics;
using AsmDsl.Checking;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Paths;

// The path as services and environments see it. They are ordinary C#, so whatever they look at must be a plain number.
internal sealed partial class PathRunner : IMachineState, IValueCarrier
{
    private const string Inspected = "a value that the machine's environment uses";

    public Image Image => start.Processor.Image;

    public MachineEnvironment Environment
    {
        get
        {
            // Paths share an environment until one of them may change it.
            if (!ownsEnvironment)
            {
                var graph = new ObjectGraph([Path.Environment], new GraphRules { Machine = machine, Replace = StandIn });
                Path.Environment = (MachineEnvironment)new World(graph).CopyOf(Path.Environment)!;
                ownsEnvironment = true;
            }

            return Path.Environment;
        }
    }

    public ulong Pc => Path.Pc;

    public ulong? PendingTarget => Path.PendingTarget;

    public long Steps => start.Processor.Steps + (long)Concretize(Path.Steps.Count, Inspected);

    public ulong this[Register register]
    {
        get => Concretize(Use(register), Inspected);
        set => Assign(register, start.Constant(value, register.Width));
    }

    public void WriteLow(Register register, ulong value, int width)
    {
        MarkSet(register, width);
        Write(register, width >= register.Width
            ? terms.Constant(value, register.Width)
            : Read(register).Slice(width, register.Width - width).Concat(terms.Constant(value, width)));
    }

    public ulong Load(MemorySpace space, ulong address, int cells = 1) => Concretize(Use(space, address, cells), Inspected);

    public void Store(MemorySpace space, ulong address, ulong value, int cells = 1) =>
        Assign(space, address, cells, start.Constant(value, space.WidthOf(cells)));

    public void Copy(ulong to, ulong from)
    {
        var cell = LoadTerm(machine.DataSpace, from, 1);
        CheckCopy(to, from);
        StoreTerm(machine.DataSpace, to, 1, cell);
    }

    public void Exchange(ulong first, ulong second)
    {
        Exchange(machine.DataSpace, first, second);
        if (start.Shadows is { } shadows)
        {
            Exchange(shadows.Cells, first, second);
        }
    }

    public void StorePair(MemorySpace space, ulong address, Register high, Register low) =>
        Assign(space, address, (high.Width + low.Width) / space.CellBits, Use(high).Concat(Use(low)));

    public void LoadPair(MemorySpace space, ulong address, Register high, Register low)
    {
        var both = Use(space, address, (high.Width + low.Width) / space.CellBits);
        Assign(high, both.Slice(low.Width, high.Width));
        Assign(low, both);
    }

    /// <summary>Cycles are not worked out, since nothing but a clock reads them. The counter may then hold anything.</summary>
    public void SpendCycles() => Write(machine.CycleCounter!, terms.Variable(machine.CycleCounter!.Width));

    public BigInteger DecodeInteger(ulong word) => start.Processor.DecodeInteger(word);

    public ulong EncodeInteger(BigInteger value) => start.Processor.EncodeInteger(value);

    void IMachineState.Attach(MemorySpace space, ulong first, ulong length, IDevice device) => start.NoteDevice(space, first, length);

    public void Divert(ulong pc, ulong? pendingTarget = null) => diversion = new(pc & machine.CodeSpace.AddressMask, pendingTarget);

    public void Halt(int exitStatus = 0) => Path.ExitStatus = terms.Constant(exitStatus, 32);

    public string Describe(ulong codeAddress) => start.Processor.Describe(codeAddress);

    private void Exchange(MemorySpace space, ulong first, ulong second)
    {
        var one = LoadTerm(space, first, 1);
        var other = LoadTerm(space, second, 1);
        if (one != other)
        {
            StoreTerm(space, first, 1, other);
            StoreTerm(space, second, 1, one);
        }
    }

    /// <summary>What a path's environment has where the real one has a part of the real machine.</summary>
    private object? StandIn(object part) => part switch
    {
        Processor or Simulation.Host or PathRunner => this,
        Action<HeapBlock> { Target: CellChecks } => new Action<HeapBlock>(MarkBlock),
        Stream => throw KnownState.Refuse("open files"),
        Board => throw KnownState.Refuse("a clock, devices or interrupts in use"),
        AddressSpace or Simulator => throw KnownState.Refuse("an environment that reaches into the simulator"),
        _ => null,
    };
}

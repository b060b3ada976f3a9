using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>The whole state of one machine.</summary>
internal sealed partial class Processor : IMachineState
{
    private readonly ulong[] slots;
    private readonly AddressSpace?[] spaces;
    private readonly MemoryBudget budget;
    private IntegerHeap? integers;
    private Host? host;

    public Processor(SharedProgram program, RunOptions options)
    {
        Program = program;
        Options = options;
        slots = new ulong[program.Scratch.End];
        spaces = new AddressSpace?[program.Spaces.Length];
        budget = new MemoryBudget(options.MemoryLimit);
        code = Memory(program.Code.Space);
        Pc = program.Image.Entry ?? 0;
        Environment = program.Machine.CreateEnvironment();
        Environment.Reset(this);
        watch = Environment.Watch(this);
    }

    public SharedProgram Program { get; }

    public RunOptions Options { get; }

    public Machine Machine => Program.Machine;

    public Image Image => Program.Image;

    public MachineEnvironment Environment { get; }

    public Host Host => host ??= new Host(Options);

    IHost IMachineState.Host => Host;

    public CallStack Calls { get; } = new();

    /// <summary>The number of calls that the next instruction is inside.</summary>
    public int CallDepth => Calls.DepthAt(Pc - (ulong)Machine.Instructions.UnitCells, PendingTarget);

    public ulong Pc { get; private set; }

    public ulong? PendingTarget { get; private set; }

    public long Steps { get; private set; }

    public long Cycles => Machine.CycleCounter is { } counter ? (long)this[counter] : Steps;

    /// <summary>The exit status, once the program has halted.</summary>
    public int? ExitStatus { get; private set; }

    private IntegerHeap Integers => integers ??= new IntegerHeap(Image.LargeIntegers, budget);

    public ulong this[Register register]
    {
        get => register.View is null ? Slot(register) : RunAside(ViewAccess.Of(this, register).Read);
        set
        {
            if (register.View is not null)
            {
                RunAside(ViewAccess.Of(this, register).Write, value);
            }
            else if (register.Role != RegisterRole.Zero)
            {
                Slot(register) = value & Bits.Mask(register.Width);
            }
        }
    }

    public AddressSpace Memory(MemorySpace space) => spaces[space.Index] ??= new AddressSpace(Program.Spaces[space.Index], budget);

    public ulong Load(MemorySpace space, ulong address, int cells = 1) => Memory(space).Load(address, cells);

    public void Store(MemorySpace space, ulong address, ulong value, int cells = 1) => Memory(space).Store(address, value, cells);

    public BigInteger DecodeInteger(ulong word) => IntegerPool.IsSmall(word) ? (long)word : Integers.Decode(word);

    public ulong EncodeInteger(BigInteger value) => IntegerPool.IsSmall(value) ? (ulong)(long)value : Integers.Encode(value);

    public void Attach(MemorySpace space, ulong start, ulong length, IDevice device) => Memory(space).Attach(start, length, device);

    public void Divert(ulong pc, ulong? pendingTarget = null) => diversion = (pc & code.Space.AddressMask, pendingTarget);

    public void Halt(int exitStatus = 0) => ExitStatus = exitStatus;

    public string Describe(ulong codeAddress) =>
        Image.SourceMap.Find(code.Space, codeAddress)?.Location.ToString() ?? MemoryFaults.Format(code.Space, codeAddress);

    /// <summary>Makes an address the next to run, whatever was under way.</summary>
    public void JumpTo(ulong address) => (Pc, PendingTarget, ExitStatus, diversion) = (address & code.Space.AddressMask, null, null, null);

    private ref ulong Slot(Register register) => ref slots[register.Selector is { } selector ? register.Slot + (int)slots[selector.Slot] : register.Slot];

    private void CollectIntegers() => Integers.Collect(
        slots,
        spaces.Where(space => space?.Space.CellBits == Bits.Unbounded).SelectMany(space => space!.WrittenPages.Select(page => page.Value)));

    /// <summary>The IR that reads a view, and that writes it.</summary>
    private sealed record ViewAccess(Op[] Read, Op[] Write)
    {
        public static ViewAccess Of(Processor processor, Register view) => processor.Program.Memo(view, static (_, register) => new ViewAccess(
            IrBuilder.Build(e => e.Call(Aside.Give, e[register])).Ops,
            IrBuilder.Build(e => e[register] = e.Call(Aside.Take, resultWidth: register.Width)).Ops));
    }

    /// <summary>How IR that is no instruction takes its one argument and gives its result.</summary>
    private static class Aside
    {
        public static readonly Service Take = new("argument", (state, _, _) => ((Processor)state).asideValue);
        public static readonly Service Give = new("result", (state, value, _) => ((Processor)state).asideValue = value);
    }
}

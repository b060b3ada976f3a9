using System.Numerics;
using System.Runtime.CompilerServices;
using AsmDsl.Checking;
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
        if (IsScrambled)
        {
            new Scrambler(Image, options.Seed).FillRegisters(slots);
        }

        Checker = program.Shadows is { } shadows ? new Checker(this, shadows, slots) : null;
        Observers = options.Trace is { } trace ? [new Tracer(this, trace)] : [];
        Environment.Reset(this);
        watch = Environment.Watch(this);
    }

    public SharedProgram Program { get; }

    public RunOptions Options { get; }

    public Machine Machine => Program.Machine;

    public Image Image => Program.Image;

    public MachineEnvironment Environment { get; private set; }

    /// <summary>Null unless the machine is in checked mode.</summary>
    public Checker? Checker { get; }

    /// <summary>What a failure must add for the run to be repeated.</summary>
    public string ReplayNote => IsScrambled ? FormattableString.Invariant($"\nRegisters and unset memory were scrambled with seed {Options.Seed}.") : string.Empty;

    public Host Host => host ??= new Host(Options);

    IHost IMachineState.Host => Host;

    public CallStack Calls { get; private set; } = new();

    /// <summary>The number of calls that the next instruction is inside.</summary>
    public int CallDepth => Calls.DepthAt(Pc - (ulong)Machine.Instructions.UnitCells, PendingTarget);

    public ulong Pc { get; private set; }

    public ulong? PendingTarget { get; private set; }

    public long Steps { get; private set; }

    public long Cycles => Machine.CycleCounter is { } counter ? (long)this[counter] : Steps;

    /// <summary>The exit status, once the program has halted.</summary>
    public int? ExitStatus { get; private set; }

    private IntegerHeap Integers => integers ??= new IntegerHeap(Image.LargeIntegers, budget);

    private bool IsScrambled => Options.Scramble && Scrambler.AppliesTo(Machine);

    public ulong this[Register register]
    {
        get
        {
            Checker?.Reading(register);
            return Peek(register);
        }

        set
        {
            Checker?.Written(register, register.Width);
            Poke(register, value);
        }
    }

    /// <summary>Ends IR that runs beside the program by giving its result.</summary>
    public static void GiveAside(IrBuilder e, Value result) => e.Call(Aside.Give, result);

    public void WriteLow(Register register, ulong value, int width)
    {
        Checker?.Written(register, width);
        Poke(register, (Peek(register) & ~Bits.Mask(width)) | (value & Bits.Mask(width)));
    }

    /// <summary>Reads a register without that being a use of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Peek(Register register) => register.View is null ? Slot(register) : RunAside(ViewAccess.Of(this, register).Read);

    public void Poke(Register register, ulong value)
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

    /// <summary>Gives data cells a value on the user's behalf.</summary>
    public void Poke(ulong address, ulong value, int cells)
    {
        Checker?.Cells.MarkSet(address, (ulong)cells);
        Memory(Machine.DataSpace).Poke(address, value, cells);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(Register register) => register.Selector is { } selector ? register.Slot + (int)slots[selector.Slot] : register.Slot;

    /// <summary>The spaces that instrumentation adds have budgets of their own, so that a checked run has the same room as a plain one.</summary>
    public AddressSpace Memory(MemorySpace space) =>
        spaces[space.Index] ??= NewSpace(space, space.Index < Machine.Spaces.Count ? budget : new MemoryBudget(Math.Min(Options.MemoryLimit, long.MaxValue / 2) * 2));

    public ulong Load(MemorySpace space, ulong address, int cells = 1)
    {
        var value = Memory(space).Load(address, cells);
        Checker?.Reading(space, address, cells);
        return value;
    }

    public void Store(MemorySpace space, ulong address, ulong value, int cells = 1)
    {
        Checker?.Writing(space, address, cells);
        Memory(space).Store(address, value, cells);
    }

    public void Copy(ulong to, ulong from)
    {
        var memory = Memory(Machine.DataSpace);
        var cell = memory.Load(from, 1);
        Checker?.Copying(to, from);
        memory.Store(to, cell, 1);
    }

    public void Exchange(ulong first, ulong second)
    {
        foreach (var memory in (ReadOnlySpan<AddressSpace?>)[Memory(Machine.DataSpace), Program.Shadows is { } shadows ? Memory(shadows.Cells) : null])
        {
            // Cells that stay the same are left alone, and so is the code that was made from them.
            if ((memory?.Load(first, 1), memory?.Load(second, 1)) is ({ } one, { } other) && one != other)
            {
                memory!.Store(first, other, 1);
                memory.Store(second, one, 1);
            }
        }
    }

    public BigInteger DecodeInteger(ulong word) => IntegerPool.IsSmall(word) ? (long)word : Integers.Decode(word);

    public ulong EncodeInteger(BigInteger value) => IntegerPool.IsSmall(value) ? (ulong)(long)value : Integers.Encode(value);

    public void Attach(MemorySpace space, ulong start, ulong length, IDevice device)
    {
        Memory(space).Attach(start, length, device);
        Checker?.Cells.MarkDevice(space, start, length);
    }

    public void Divert(ulong pc, ulong? pendingTarget = null) => diversion = (pc & code.Space.AddressMask, pendingTarget);

    public void Halt(int exitStatus = 0) => ExitStatus = exitStatus;

    public string Describe(ulong codeAddress) =>
        Image.SourceMap.Find(code.Space, codeAddress)?.Location.ToString() ?? MemoryFaults.Format(code.Space, codeAddress);

    /// <summary>Makes an address the next to run, whatever was under way.</summary>
    public void JumpTo(ulong address) => (Pc, PendingTarget, ExitStatus, diversion) = (address & code.Space.AddressMask, null, null, null);

    /// <summary>Finishes the one step that a stub takes.</summary>
    public void ReturnFromStub(ulong address)
    {
        Calls.Return((uint)address);
        Checker?.Calls.SkipReturn(address);
        JumpTo(address);
        Steps++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong Slot(Register register) => ref slots[SlotOf(register)];

    private AddressSpace NewSpace(MemorySpace space, MemoryBudget limit) =>
        new(Program.Spaces[space.Index], limit) { Scramble = space == Machine.DataSpace && IsScrambled ? new Scrambler(Image, Options.Seed).FillPage : null };

    private void CollectIntegers() => Integers.Collect(
        slots,
        spaces.Where(space => space?.Space.CellBits == Bits.Unbounded).SelectMany(space => space!.WrittenPages.Select(page => page.Value)));

    /// <summary>The IR that reads a view, and that writes it.</summary>
    private sealed record ViewAccess(Op[] Read, Op[] Write)
    {
        public static ViewAccess Of(Processor processor, Register view) => processor.Program.Memo(view, static (program, register) => new ViewAccess(
            IrBuilder.Build(e => GiveAside(e, e[register])).Ops,
            program.Instrument(IrBuilder.Build(e => e[register] = e.Call(Aside.Take, resultWidth: register.Width)).Ops, null)));
    }

    /// <summary>How IR that is no instruction takes its one argument and gives its result.</summary>
    private static class Aside
    {
        public static readonly Service Take = new("argument", (state, _, _) => ((Processor)state).asideValue);
        public static readonly Service Give = new("result", (state, value, _) => ((Processor)state).asideValue = value);
    }
}

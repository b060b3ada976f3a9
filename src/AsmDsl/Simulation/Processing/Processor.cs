using System.Numerics;
using System.Runtime.CompilerServices;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>The whole state of one machine. Registers live in one array of 64-bit slots, which compiled code addresses directly.</summary>
internal sealed partial class Processor : IMachineState
{
    private readonly ulong[] slots;
    private readonly AddressSpace?[] spaces;
    private readonly MemoryBudget budget;
    private readonly IScrambler? scrambler;
    private IntegerHeap? integers;
    private Host? host;

    public Processor(SharedProgram program, RunOptions options, IScrambler? scrambler)
    {
        Program = program;
        Options = options;
        this.scrambler = scrambler;
        slots = new ulong[program.Scratch.End];
        spaces = new AddressSpace?[program.Spaces.Length];
        budget = new MemoryBudget(options.MemoryLimit);
        code = Memory(program.Code.Space);
        Pc = program.Image.Entry ?? 0;
        Environment = program.Machine.CreateEnvironment();
        scrambler?.FillRegisters(slots);

        // The monitor must be there to see what the reset writes.
        Monitor = program.Instrumentation?.CreateMonitor(this, slots);
        Environment.Reset(this);
        environmentWatch = Environment.Watch(this);
    }

    /// <summary>The version of the program for this machine's options and observers.</summary>
    public SharedProgram Program { get; private set; }

    public RunOptions Options { get; }

    public Machine Machine => Program.Machine;

    public Image Image => Program.Image;

    public MachineEnvironment Environment { get; private set; }

    /// <summary>Null unless the program is instrumented.</summary>
    public IAccessMonitor? Monitor { get; }

    /// <summary>What a failure must add for the run to be repeated.</summary>
    public string ReplayNote => scrambler is null
        ? string.Empty
        : FormattableString.Invariant($"\nRegisters and unset memory were scrambled with seed {Options.Seed}.");

    public Host Host => host ??= new Host(Options, Image.Machine.Chosen);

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

    private ControlState<ulong> Control
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Pc, PendingTarget);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            Pc = value.Pc;
            PendingTarget = value.PendingTarget;
        }
    }

    private IntegerHeap Integers => integers ??= new IntegerHeap(Image.LargeIntegers, budget);

    public ulong this[Register register]
    {
        get
        {
            Monitor?.ReadingRegister(register);
            return Peek(register);
        }

        set
        {
            Monitor?.WritingRegister(register, register.Width);
            Poke(register, value);
        }
    }

    public void WriteLow(Register register, ulong value, int width)
    {
        Monitor?.WritingRegister(register, width);
        var low = Bits.Mask(width);
        Poke(register, (Peek(register) & ~low) | (value & low));
    }

    /// <summary>Reads a register without that being a use of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Peek(Register register) => register.View is null ? Slot(register) : RunFragment(ViewAccess.Of(Program, register).Read);

    public void Poke(Register register, ulong value)
    {
        if (register.View is not null)
        {
            RunFragment(ViewAccess.Of(Program, register).Write, value);
        }
        else if (register.Role != RegisterRole.Zero)
        {
            Slot(register) = value & Bits.Mask(register.Width);
        }
    }

    /// <summary>Gives data cells a value on the user's behalf.</summary>
    public void Poke(ulong address, ulong value, int cells)
    {
        Monitor?.Poking(address, cells);
        Memory(Machine.DataSpace).Poke(address, value, cells);
    }

    /// <summary>The slot that a register has now. That of a banked register is offset by the value of its selector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(Register register) => register.Selector is { } selector ? register.Slot + (int)slots[selector.Slot] : register.Slot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AddressSpace Memory(MemorySpace space) => spaces[space.Index] ??= CreateSpace(space, BudgetFor(space));

    public ulong Load(MemorySpace space, ulong address, int cells = 1)
    {
        var value = Memory(space).Load(address, cells);
        Monitor?.Loaded(space, address, cells);
        return value;
    }

    public void Store(MemorySpace space, ulong address, ulong value, int cells = 1)
    {
        Monitor?.Storing(space, address, cells);
        Memory(space).Store(address, value, cells);
    }

    public void Copy(ulong to, ulong from)
    {
        var memory = Memory(Machine.DataSpace);
        var cell = memory.Load(from, 1);
        Monitor?.Copying(to, from);
        memory.Store(to, cell, 1);
    }

    public void Exchange(ulong first, ulong second)
    {
        Memory(Machine.DataSpace).Exchange(first, second);
        Monitor?.Exchanged(first, second);
    }

    public BigInteger DecodeInteger(ulong word) => IntegerPool.IsSmall(word) ? (long)word : Integers.Decode(word);

    public ulong EncodeInteger(BigInteger value) => IntegerPool.IsSmall(value) ? (ulong)(long)value : Integers.Encode(value);

    /// <summary>The number that a value of some width holds: its bits, unsigned, or if it is unbounded, the integer itself.</summary>
    public BigInteger NumberIn(ulong bits, int width) => width == Bits.Unbounded ? DecodeInteger(bits) : bits;

    public void Attach(MemorySpace space, ulong start, ulong length, IDevice device)
    {
        Memory(space).Attach(start, length, device);
        Monitor?.DeviceAttached(space, start, length);
        NoteChange();
    }

    public void Divert(ulong pc, ulong? pendingTarget = null) =>
        diversion = new ControlState<ulong>(pc & code.Space.AddressMask, pendingTarget);

    public void Halt(int exitStatus = 0)
    {
        ExitStatus = exitStatus;
        EndBurst();
    }

    public string Describe(ulong codeAddress) =>
        Image.SourceMap.Find(code.Space, codeAddress)?.Location.ToString() ?? MemoryFaults.Format(code.Space, codeAddress);

    /// <summary>Makes an address the next to run, whatever was under way.</summary>
    public void JumpTo(ulong address)
    {
        Pc = address & code.Space.AddressMask;
        PendingTarget = null;
        ExitStatus = null;
        diversion = null;
    }

    /// <summary>Finishes the one step that a stub takes.</summary>
    public void ReturnFromStub(ulong address)
    {
        Calls.Return(address & code.Space.AddressMask);
        Monitor?.ReturningFromStub(address);
        JumpTo(address);
        Steps++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong Slot(Register register) => ref slots[SlotOf(register)];

    /// <summary>The spaces that instrumentation adds have budgets of their own, so a checked run has as much room as a plain one.</summary>
    private MemoryBudget BudgetFor(MemorySpace space) =>
        space.Index < Machine.Spaces.Count ? budget : new MemoryBudget(Math.Min(Options.MemoryLimit, long.MaxValue / 2) * 2);

    private AddressSpace CreateSpace(MemorySpace space, MemoryBudget limit) =>
        new(Program.Spaces[space.Index], limit) { Scrambler = space == Machine.DataSpace ? scrambler : null };

    private void CollectIntegers()
    {
        var pages = spaces.OfType<AddressSpace>()
            .Where(memory => memory.Space.CellBits == Bits.Unbounded)
            .SelectMany(memory => memory.WrittenPages)
            .Select(page => page.Value);
        Array.Clear(slots, Program.Scratch.FirstTemporary, Program.Scratch.Temporaries);
        slots[Program.Scratch.Discard] = 0;
        Integers.Collect(slots, pages);
    }
}

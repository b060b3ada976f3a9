using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Starts the processor as EASy68K does, and takes its exceptions to the handlers that the program has installed.</summary>
internal sealed class M68000Environment(M68000Machine machine) : MachineEnvironment
{
    private const int ConsoleTrap = 15;
    private const int ExceptionCycles = 34;
    private const int AddressErrorCycles = 50;
    private const int InterruptCycles = 44;
    private const ulong SupervisorBit = 0x2000;
    private const ulong TraceBit = 0x8000;

    private readonly M68000Cpu cpu = machine.Cpu;
    private EasyConsole? console;
    private bool hasWaited;

    /// <summary>The characters in the window, or null if the console has not been used.</summary>
    public TextGrid? Text => console?.Text;

    public override void Reset(IMachineState state)
    {
        Recover(state);
        if (machine.IsEasy68K && state.Image.SegmentAt(cpu.Memory, HardwarePanel.Leds) is null)
        {
            HardwarePanel.TurnOff(state, cpu.Memory);
        }
    }

    public override void Recover(IMachineState state)
    {
        state[cpu.Supervisor] = 1;
        state[cpu.Trace] = 0;
        state[cpu.Sp] = 0x1000000;
        state[cpu.IdleStackPointer] = 0xFF0000;
    }

    public override void Start(IMachineState state)
    {
        if (machine.IsEasy68K)
        {
            return;
        }

        Push(state, machine.ReturnAddress(state.Image), 4);

        // EASy68K's free memory is all ones, which is SIMHALT, so its programs may end by running off their last instruction.
        var image = state.Image;
        foreach (var segment in image.Segments)
        {
            var endsInCode = image.SourceMap.Find(cpu.Memory, segment.End - 1) is { Kind: ContentKind.Instruction };
            var hasRoom = image.SegmentAt(cpu.Memory, segment.End) is null && image.SegmentAt(cpu.Memory, segment.End + 3) is null;
            if (endsInCode && hasRoom)
            {
                state.Store(cpu.Memory, segment.End, uint.MaxValue, 4);
            }
        }
    }

    public override MachineEnvironment Clone() => new M68000Environment(machine) { console = console?.Clone(), hasWaited = hasWaited };

    public override void Finish(IMachineState state) => console?.Close();

    /// <summary>Goes to the program's handler of a TRAP instruction, or failing that to the console.</summary>
    public ulong Trap(IMachineState state, int number)
    {
        var vector = M68000Faults.FirstTrap + number;
        var isAlwaysConsole = machine.IsEasy68K && number == ConsoleTrap;
        if (!isAlwaysConsole && Enter(state, vector, state.Pc + 2, ExceptionCycles))
        {
            return 0;
        }

        if (number != ConsoleTrap)
        {
            throw new MachineFault(FaultKind.UnhandledTrap,
                $"TRAP #{Numerals.Decimal(number)} has no handler; {HowToInstall(vector)}, or use the console, TRAP #15");
        }

        state.SpendCycles(ExceptionCycles);
        (console ??= new EasyConsole(cpu, state, machine.IsEasy68K ? new EasyKeyboard() : new StreamKeyboard())).Run();
        return 0;
    }

    /// <summary>Goes to the handler of an interrupt, between two instructions.</summary>
    public void Interrupt(IMachineState state, int level)
    {
        var vector = M68000Faults.SpuriousInterrupt + level;
        if (!Enter(state, vector, state.Pc, InterruptCycles))
        {
            var trouble = HandlerOf(state, vector) is null ? $"it has no handler; {HowToInstall(vector)}" : "SSP is odd";
            throw new MachineFault(FaultKind.UnhandledTrap, $"an interrupt of level {Numerals.Decimal(level)} came, but {trouble}");
        }

        state[cpu.InterruptMask] = (ulong)level;
    }

    /// <summary>Waits if an interrupt that the mask admits has a handler. Many programs have none, and use STOP to end.</summary>
    public void Stop(IMachineState state)
    {
        var lowest = Math.Min((int)state[cpu.InterruptMask] + 1, M68000Interrupts.HighestLevel);
        for (var level = lowest; level <= M68000Interrupts.HighestLevel; level++)
        {
            if (HandlerOf(state, M68000Faults.SpuriousInterrupt + level) is not null)
            {
                hasWaited = true;
                state.Board.WaitForInterrupt();
                return;
            }
        }

        state.Halt();
    }

    public override void Traced(IMachineState state)
    {
        // The trace exception ends the wait of a STOP.
        if (hasWaited && state.Board.WakeTick == Clock.Never)
        {
            state.Board.Wake();
        }

        if (!Enter(state, M68000Faults.Trace, state.Pc, ExceptionCycles))
        {
            throw new MachineFault(FaultKind.UnhandledTrap,
                $"the trace bit of SR is set, but tracing has no handler; {HowToInstall(M68000Faults.Trace)}");
        }
    }

    public override bool Handle(IMachineState state, MachineFault fault) => fault switch
    {
        { Kind: FaultKind.MisalignedAccess } => EnterAddressError(state, fault),
        { Kind: FaultKind.IllegalInstruction } => Enter(state, IllegalVector(state), state.Pc, ExceptionCycles),
        { Code: M68000Faults.PrivilegeViolation } => Enter(state, fault.Code, state.Pc, ExceptionCycles),
        { Code: M68000Faults.ZeroDivide } => EnterAfter(state, fault.Code, ExceptionCycles + 4),
        { Code: M68000Faults.Check or M68000Faults.TrapOnOverflow } => EnterAfter(state, fault.Code, ExceptionCycles),
        _ => false,
    };

    private static string HowToInstall(int vector) => $"store the address of one at ${Numerals.Hex((ulong)vector * 4)}";

    private int IllegalVector(IMachineState state) => (state.Load(cpu.Memory, state.Pc) >> 4) switch
    {
        0xA => M68000Faults.LineA,
        0xF => M68000Faults.LineF,
        _ => M68000Faults.IllegalInstruction,
    };

    /// <summary>Takes an exception that ends an instruction rather than refusing it, so that the instruction is still traced.</summary>
    private bool EnterAfter(IMachineState state, int vector, int cycles)
    {
        var isTraced = state[cpu.Trace] != 0;
        var handler = HandlerOf(state, vector);
        var next = new Decoder(machine.Instructions, at => state.Load(cpu.Memory, at, 2)).Decode(state.Pc)!.NextAddress;
        return Enter(state, vector, next, cycles) && (!isTraced || Enter(state, M68000Faults.Trace, handler!.Value, ExceptionCycles));
    }

    /// <summary>Enters the handler of an address error, whose frame also says what the access was.</summary>
    private bool EnterAddressError(IMachineState state, MachineFault fault)
    {
        var isFetch = fault.Code == M68000Faults.AddressError || fault.Access == MemoryAccess.Fetch;
        var opcode = state.Load(cpu.Memory, state.Pc & ~1UL, 2);
        var readBit = fault.Access == MemoryAccess.Write ? 0UL : 0x10;
        var functionCode = (state[cpu.Supervisor] << 2) | (isFetch ? 2UL : 1);
        var status = (opcode & 0xFFE0) | readBit | functionCode;
        return Enter(state, M68000Faults.AddressError, state.Pc + 2, AddressErrorCycles, (opcode, 2), (fault.Address, 4), (status, 2));
    }

    /// <summary>Takes an exception, unless it has no handler or the supervisor's stack cannot take its frame.</summary>
    private bool Enter(IMachineState state, int vector, ulong returnAddress, int cycles, params (ulong Value, int Bytes)[] details)
    {
        if (HandlerOf(state, vector) is not { } handler || state[cpu.Ssp] % 2 != 0)
        {
            return false;
        }

        var status = state[cpu.Sr];
        state[cpu.Sr] = (status | SupervisorBit) & ~TraceBit;
        Push(state, returnAddress, 4);
        Push(state, status, 2);
        Array.ForEach(details, detail => Push(state, detail.Value, detail.Bytes));
        state.SpendCycles(cycles);
        state.Divert(handler);
        return true;
    }

    private ulong? HandlerOf(IMachineState state, int vector)
    {
        var slot = (ulong)vector * 4;
        var handler = state.Load(cpu.Memory, slot, 4);
        if (handler == 0 || handler % 2 != 0)
        {
            return null;
        }

        // A program may keep ordinary code or data where the vectors are. There, only an address within the program is a handler.
        var mayBeOther = state.Image.SegmentAt(cpu.Memory, slot) is { Length: > 4 };
        return mayBeOther && state.Image.SegmentAt(cpu.Memory, handler) is null ? null : handler;
    }

    private void Push(IMachineState state, ulong value, int bytes)
    {
        var top = (uint)(state[cpu.Sp] - (ulong)bytes);
        state.Store(cpu.Memory, top, value, bytes);
        state[cpu.Sp] = top;
    }
}

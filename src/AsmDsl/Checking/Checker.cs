using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>The checks of one machine in a checked run. It holds the environment's accesses to the same rules as the program's.</summary>
/// <remarks>The prover states these rules again, for values that are formulas, in <c>PathRunner.Checking.cs</c>. Change both.</remarks>
internal sealed class Checker : IAccessMonitor
{
    private readonly Processor processor;
    private readonly ShadowLayout shadows;
    private readonly MemorySpace data;

    // The outermost service that is running. Without one, the environment is setting the machine up, and may do anything.
    private Service? serving;

    /// <summary>Starts with no register set.</summary>
    public Checker(Processor processor, ShadowLayout shadows, Span<ulong> slots)
    {
        this.processor = processor;
        this.shadows = shadows;
        var machine = processor.Machine;
        data = machine.DataSpace;
        Unset = new UnsetValues(processor, shadows);
        Cells = new CellChecks(processor, shadows, Unset);
        Calls = new CallChecks(processor, shadows, Unset, Cells);

        // Most slots of a bank belong to no register just now, so all are filled as a bank's, and then the others are put right.
        slots.Slice(shadows.FirstUnsetSlot, machine.Registers.SlotCount).Fill(ShadowLayout.BankMask(machine));
        foreach (var register in machine.Registers.All)
        {
            if (register.Selector is null && shadows.UnsetBitsOf(register) is { } shadow)
            {
                processor.Poke(shadow, ~machine.ClearRegisterBits);
            }
        }
    }

    public ShadowLayout Shadows => shadows;

    public UnsetValues Unset { get; }

    public CellChecks Cells { get; }

    public CallChecks Calls { get; }

    /// <summary>The checker of the machine that is running some checked IR.</summary>
    public static Checker Of(IMachineState state) => (Checker)((Processor)state).Monitor!;

    /// <summary>Runs a service, checking what it reads and writes as if the program had.</summary>
    public ulong Serve(Service service, ulong a, ulong b)
    {
        var outer = serving;
        serving = outer ?? service;
        try
        {
            return service.Run(processor, a, b);
        }
        finally
        {
            serving = outer;
        }
    }

    /// <summary>Forgets the last call: its spans, its frames, and what it left on the stack.</summary>
    public void BeginActivity()
    {
        Cells.ReleaseSpans();
        Cells.ClearStack();
        Calls.Clear();
    }

    public void ReadingRegister(Register register)
    {
        if (serving is not { IsInvisible: false } || register.Role == RegisterRole.Flag)
        {
            return;
        }

        // A service does not say how much of a register it uses, so only one with no set bit at all is to blame.
        if (Unset.BitsOf(register) == Bits.Mask(register.Width))
        {
            Unset.TraceRegister(register);
            throw Unset.FaultForUse($"what {serving.Name} does");
        }
    }

    public void WritingRegister(Register register, int width)
    {
        if (shadows.UnsetBitsOf(register) is { } shadow)
        {
            processor.Poke(shadow, processor.Peek(shadow) & ~Bits.Mask(width));
        }
    }

    public void Loaded(MemorySpace space, ulong address, int cells)
    {
        if (space != data || serving is not { IsInvisible: false })
        {
            return;
        }

        if (Cells.Load(address, cells) != 0)
        {
            Unset.TraceCell(address);
            throw Unset.FaultForUse($"what {serving.Name} does");
        }
    }

    public void Storing(MemorySpace space, ulong address, int cells)
    {
        if (space != data)
        {
            return;
        }

        if (serving is null)
        {
            Cells.MarkSet(address, (ulong)cells);
        }
        else
        {
            // Housekeeping such as a window spill writes to the stack.
            Cells.Store(address, cells, unsetBits: 0, isPush: serving.IsInvisible);
        }
    }

    public void Poking(ulong address, int cells) => Cells.MarkSet(address, (ulong)cells);

    public void Copying(ulong to, ulong from)
    {
        Unset.TraceCell(from);
        var unsetBits = Cells.Load(from, 1);
        Cells.Store(to, 1, unsetBits, isPush: false);
        Unset.RecordCells(to, count: unsetBits == 0 ? 0 : 1);
    }

    public void Exchanged(ulong first, ulong second) => processor.Memory(shadows.Cells).Exchange(first, second);

    public void DeviceAttached(MemorySpace space, ulong start, ulong length)
    {
        if (space == data)
        {
            Cells.MarkDevice(start, length);
        }
    }

    public void ReturningFromStub(ulong returnAddress) => Calls.DropFramesTo(returnAddress);

    public object Save() => Cells.Spans;

    public void Restore(object saved) => Cells.Spans = (GuardedSpan[])saved;
}

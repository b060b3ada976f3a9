using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>The checks of one machine in checked mode. It holds the environment's reads and writes to the same rules as the program's.</summary>
internal sealed class Checker
{
    private readonly Processor processor;
    private readonly Shadows shadows;
    private readonly MemorySpace data;
    private Service? serving;

    /// <summary>Starts with no register set.</summary>
    public Checker(Processor processor, Shadows shadows, Span<ulong> slots)
    {
        (this.processor, this.shadows, data) = (processor, shadows, processor.Machine.DataSpace);
        Unset = new UnsetValues(processor, shadows);
        Cells = new CellChecks(processor, shadows, Unset);
        Calls = new CallChecks(processor, shadows, Unset, Cells);
        slots.Slice(shadows.FirstUnsetSlot, shadows.FirstUnsetSlot).Fill(Scrambler.BankMask(processor.Machine));
        foreach (var register in processor.Machine.Registers.All)
        {
            if (register.Selector is null && shadows.UnsetBitsOf(register) is { } shadow)
            {
                processor.Poke(shadow, ~processor.Machine.ClearRegisterBits);
            }
        }
    }

    public UnsetValues Unset { get; }

    public CellChecks Cells { get; }

    public CallChecks Calls { get; }

    /// <summary>Forgets the last call: its spans, its frames, and what it left on the stack.</summary>
    public void BeginActivity()
    {
        Cells.RecallLoans();
        Cells.ClearStack();
        Calls.Clear();
    }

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

    /// <summary>The environment has read a register.</summary>
    public void Reading(Register register)
    {
        // A service does not say how much of a register it uses, so only one with no set bit at all is to blame.
        if (serving is { IsInvisible: false } && register.Role != RegisterRole.Flag && Unset.BitsOf(register) == Bits.Mask(register.Width))
        {
            Unset.Follow(register, 0);
            throw Unset.Used($"what {serving.Name} does");
        }
    }

    /// <summary>The environment or the user has written the low bits of a register.</summary>
    public void Written(Register register, int width)
    {
        if (shadows.UnsetBitsOf(register) is { } shadow)
        {
            processor.Poke(shadow, processor.Peek(shadow) & ~Bits.Mask(width));
        }
    }

    /// <summary>The environment has read memory.</summary>
    public void Reading(MemorySpace space, ulong address, int cells)
    {
        if (space == data && serving is { IsInvisible: false } && Cells.Load(address, cells) != 0)
        {
            Unset.Follow(null, address);
            throw Unset.Used($"what {serving.Name} does");
        }
    }

    /// <summary>The environment is about to write memory. Outside a service it is setting the machine up, and may write anywhere.</summary>
    public void Writing(MemorySpace space, ulong address, int cells)
    {
        if (space == data && serving is not null)
        {
            Cells.Store(address, cells, 0, isPush: serving.IsInvisible);
        }
        else if (space == data)
        {
            Cells.MarkSet(address, (ulong)cells);
        }
    }

    /// <summary>The environment is copying a cell, which need not be set.</summary>
    public void Copying(ulong to, ulong from)
    {
        Unset.Follow(null, from);
        var unset = Cells.Load(from, 1);
        Cells.Store(to, 1, unset, isPush: false);
        Unset.NoteCopy(to, unset == 0 ? 0 : 1);
    }
}

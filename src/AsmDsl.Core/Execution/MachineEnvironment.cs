using AsmDsl.Isa;

namespace AsmDsl.Execution;

/// <summary>What surrounds the processor of one running machine: its start-up state, its handlers and their state.</summary>
internal class MachineEnvironment
{
    /// <summary>The blocks that the program has allocated, on a machine that hands them out.</summary>
    public virtual Heap? Allocations => null;

    /// <summary>The code that the last run halted with, on a machine where that is not the exit status.</summary>
    public int? HaltCode { get; protected set; }

    /// <summary>Sets up a fresh machine, whose registers are zero and whose image is loaded. It must be cheap.</summary>
    public virtual void Reset(IMachineState machine)
    {
    }

    /// <summary>Makes the machine fit for another call after one was abandoned, with an empty stack but its memory kept.</summary>
    public virtual void Recover(IMachineState machine) => Reset(machine);

    /// <summary>Prepares to run the whole program from its entry: arguments, input cells, somewhere to return to.</summary>
    public virtual void Start(IMachineState machine)
    {
    }

    /// <summary>Prepares for a call from C#, before its arguments are placed: sets up what the program's own start would have.</summary>
    public virtual void PrepareCall(IMachineState machine)
    {
    }

    /// <summary>Is told of the cells in which a string or span is about to be passed to a call.</summary>
    public virtual void Lend(IMachineState machine, ulong address, long cells)
    {
    }

    /// <summary>
    /// What to run before every instruction, asked once after <see cref="Reset"/>. Unless it is null, no code is compiled.
    /// </summary>
    public virtual Action<DecodedInstruction>? Watch(IMachineState machine) => null;

    /// <summary>The exit status of a whole program that has arrived at <see cref="Machine.ReturnAddress"/>.</summary>
    public virtual int Returned(IMachineState machine) => 0;

    /// <summary>Runs after a whole program has halted normally.</summary>
    public virtual void Finish(IMachineState machine)
    {
    }

    /// <summary>Gives a fault to the program's own handler by calling <see cref="IMachineState.Divert"/>, or returns false.</summary>
    public virtual bool Handle(IMachineState machine, MachineFault fault) => false;

    /// <summary>
    /// Runs after each instruction that started with <see cref="Machine.TraceFlag"/> set. It may divert, which takes no further step.
    /// </summary>
    public virtual void Traced(IMachineState machine)
    {
    }

    /// <summary>The blocks that the program has allocated, and could have freed but has not.</summary>
    public virtual IEnumerable<(ulong Size, ulong AllocatedAt)> LiveBlocks() =>
        Allocations?.Blocks.Where(block => block.FreedAt is null).Select(block => (block.Size, block.AllocatedAt)) ?? [];

    /// <summary>A copy for a snapshot, which shares nothing that a run changes except files and devices.</summary>
    public virtual MachineEnvironment Clone() => (MachineEnvironment)MemberwiseClone();

    /// <summary>Figures about the run for <c>--stats</c>, besides its steps.</summary>
    public virtual IEnumerable<(string Name, string Value)> Statistics(IMachineState machine) => [];
}

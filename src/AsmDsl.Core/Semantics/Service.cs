using AsmDsl.Execution;

namespace AsmDsl.Semantics;

/// <summary>
/// A call out of the IR to the environment: a trap, a system call, a device. It runs in the middle of its instruction and may
/// do anything that <see cref="IMachineState"/> allows. The properties tell analysis what it does.
/// </summary>
internal class Service(string name, Func<IMachineState, ulong, ulong, ulong> run)
{
    public Service(string name, Action<IMachineState> run)
        : this(name, (machine, _, _) =>
        {
            run(machine);
            return 0;
        })
    {
    }

    public string Name { get; } = name;

    public Func<IMachineState, ulong, ulong, ulong> Run { get; } = run;

    /// <summary>The registers that it always reads, besides its operands.</summary>
    public IReadOnlyList<Register> Reads { get; init; } = [];

    /// <summary>The registers that it may write.</summary>
    public IReadOnlyList<Register> Writes { get; init; } = [];

    /// <summary>What it does, if that is simple enough to say. A proof can run any other service only on plain numbers.</summary>
    public ServiceModel? Model { get; init; }

    /// <summary>For a service with several tasks: the model of the one that the registers ask for, if it has one.</summary>
    public Func<IMachineState, ServiceModel?>? ModelOfTask { get; init; }

    public Halting Halts { get; init; }

    /// <summary>For a service that halts sometimes: exactly when.</summary>
    public ExitCondition? HaltsWhen { get; init; }

    /// <summary>Housekeeping that a correct program cannot observe, such as spilling a register window.</summary>
    public bool IsInvisible { get; init; }

    /// <summary>
    /// For housekeeping that an instruction may need first: the same work as blocks of IR, which compiled code can do itself.
    /// Only the first block may touch memory, none may write a flag, and after the last the instruction must have no need of the service.
    /// </summary>
    public IReadOnlyList<Action<IrBuilder>> Steps { get; init; } = [];
}

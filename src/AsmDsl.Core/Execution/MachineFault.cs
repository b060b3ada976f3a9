namespace AsmDsl.Execution;

/// <summary>Abandons the current instruction. The simulator offers it to the environment, and then reports it to the user.</summary>
internal sealed class MachineFault(FaultKind kind, string message) : Exception(message)
{
    public FaultKind Kind { get; } = kind;

    /// <summary>The machine's own trap number, where the instruction gave one.</summary>
    public int Code { get; init; }

    /// <summary>The address to blame, for a fault of memory.</summary>
    public ulong Address { get; init; }

    /// <summary>The address of the instruction with which the trouble began, if that is known.</summary>
    public ulong? Cause { get; init; }

    /// <summary>The same, where it is a line that holds no instruction.</summary>
    public SourceLocation? CauseLocation { get; init; }

    /// <summary>What memory was being used for, for a fault of memory.</summary>
    public MemoryAccess Access { get; init; }
}

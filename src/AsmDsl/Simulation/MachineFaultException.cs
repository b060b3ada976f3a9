namespace AsmDsl;

/// <summary>
/// A machine stopped before its program ended. The message has the source line, the call stack, the last instructions and the registers
/// that matter. The machine is left as it was at the fault, and can be called again.
/// </summary>
public sealed class MachineFaultException : Exception
{
    internal MachineFaultException(FaultKind kind, string reason, IReadOnlyList<CallFrame> callStack, string message)
        : base(message)
    {
        Kind = kind;
        Reason = reason;
        CallStack = callStack;
    }

    /// <summary>What kind of thing happened.</summary>
    public FaultKind Kind { get; }

    /// <summary>What happened, in one line and in the machine's own terms.</summary>
    public string Reason { get; }

    /// <summary>The source line to blame: that of the instruction, or if it has none, of the one that led there.</summary>
    public SourceLocation Location { get; internal init; }

    /// <summary>
    /// The line at which the trouble began, if that is known: the read of an unset value, the last write to a register that was
    /// not restored, a block's allocation or release, or the start of the loop that ran out of steps.
    /// </summary>
    public SourceLocation? Cause { get; internal init; }

    /// <summary>The address of the instruction that could not finish.</summary>
    public long Address => CallStack[0].Address;

    /// <summary>That instruction, and then each call that had not yet returned, the latest first.</summary>
    public IReadOnlyList<CallFrame> CallStack { get; }
}

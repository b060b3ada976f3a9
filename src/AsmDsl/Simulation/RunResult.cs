namespace AsmDsl;

/// <summary>What a run of a whole program has done.</summary>
public sealed class RunResult
{
    internal RunResult()
    {
    }

    /// <summary>What the program wrote to its output.</summary>
    public string Output { get; internal init; } = string.Empty;

    /// <summary>What the program wrote to its error stream.</summary>
    public string Error { get; internal init; } = string.Empty;

    /// <summary>The instructions executed since the run started, the halting one included.</summary>
    public long Steps { get; internal init; }

    /// <summary>The clock cycles since the run started. On a machine that counts none, a step takes one.</summary>
    public long Cycles { get; internal init; }

    /// <summary>The program's own exit status; 0 for a plain halt.</summary>
    public int ExitCode { get; internal init; }

    /// <summary>The code that the halting instruction gave, on a machine where that is not the exit status; otherwise null.</summary>
    public int? HaltCode { get; internal init; }

    /// <summary>True if the program has ended, and false if it has only paused at a breakpoint.</summary>
    public bool IsFinished { get; internal init; }
}

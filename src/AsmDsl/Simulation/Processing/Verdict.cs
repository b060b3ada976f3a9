namespace AsmDsl.Simulation;

/// <summary>What an observer wants done about the instruction that is next.</summary>
internal enum Verdict
{
    Run,
    Pause,

    /// <summary>The observer has moved the machine on itself.</summary>
    Skip,
}

namespace AsmDsl.Simulation;

/// <summary>Why a processor has come back from running.</summary>
internal enum Stop
{
    Halted,

    /// <summary>Control has arrived at <see cref="SharedProgram.ReturnAddress"/>.</summary>
    Returned,
    OutOfSteps,

    /// <summary>An observer has asked for a pause.</summary>
    Paused,
}

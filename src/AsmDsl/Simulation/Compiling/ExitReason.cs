namespace AsmDsl.Simulation.Compiling;

/// <summary>Why compiled code has handed back.</summary>
internal enum ExitReason
{
    /// <summary>The next instruction needs the interpreter: it may fault, call the environment, or miss a cache.</summary>
    SideExit,

    /// <summary>Control has gone where the region does not reach.</summary>
    Outside,
    OutOfSteps,
}

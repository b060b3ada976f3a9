namespace AsmDsl.Simulation;

/// <summary>Which tiers a machine may use.</summary>
internal enum Tiering
{
    /// <summary>Interpret, and compile what proves hot.</summary>
    Adaptive,
    InterpretOnly,

    /// <summary>Compile everything before running it, as tests of the compiler need.</summary>
    CompileAtOnce,
}

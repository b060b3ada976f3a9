namespace AsmDsl.Simulation;

/// <summary>Which tiers a machine may use.</summary>
internal enum Tiering
{
    /// <summary>Interpret, and compile what proves hot.</summary>
    Adaptive,
    InterpretOnly,

    /// <summary>Compile everything before running it, as tests of the compiler need.</summary>
    CompileAtOnce,

    /// <summary>Interpret the IR itself, and never microcode. Tests compare the other ways with this.</summary>
    IrOnly,

    /// <summary>Interpret, and give each instruction its microcode before its first run, as tests of that need.</summary>
    MicrocodeAtOnce,
}

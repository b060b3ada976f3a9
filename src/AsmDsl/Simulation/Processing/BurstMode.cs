namespace AsmDsl.Simulation;

/// <summary>What a burst of microcode does for the compiled tier. Each mode does all that the one before it does.</summary>
internal enum BurstMode
{
    Plain,

    /// <summary>It counts visits and notes the targets of jumps.</summary>
    Profiles,

    /// <summary>It ends where compiled code starts.</summary>
    EntersCompiledCode,

    /// <summary>It ends where a region could start, since a compilation is due.</summary>
    SeeksHotCode,
}

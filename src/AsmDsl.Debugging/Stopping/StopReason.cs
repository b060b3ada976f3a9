namespace AsmDsl.Debugging;

/// <summary>
/// Why a program stopped. Where several hold, as when its last instruction trips a watchpoint, the reason is the first of them here.
/// </summary>
internal enum StopReason
{
    /// <summary>It met a breakpoint or a watchpoint.</summary>
    Hit,

    /// <summary>The user paused it.</summary>
    Paused,

    /// <summary>It went back as far as it can.</summary>
    Start,

    /// <summary>An instruction faulted; see <see cref="Debugger.Fault"/>.</summary>
    Fault,

    /// <summary>It ran to its end.</summary>
    Exited,

    /// <summary>The command took as many steps as one command may.</summary>
    StepLimit,

    /// <summary>The command did what it was asked to.</summary>
    Done,
}

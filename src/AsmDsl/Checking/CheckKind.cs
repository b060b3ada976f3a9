namespace AsmDsl.Checking;

/// <summary>What a <see cref="CheckService"/> does. A proof runs checked IR without a <see cref="Checker"/>, and goes by this.</summary>
internal enum CheckKind
{
    /// <summary>It is called only where there may be a fault. A proof follows no path past it.</summary>
    Fault,

    /// <summary>It only improves the message of a later fault.</summary>
    Note,

    /// <summary>It calls <see cref="CallChecks.DropFramesTo"/>.</summary>
    DropFrames,

    /// <summary>It runs one of the environment's services through <see cref="Checker.Serve"/>.</summary>
    Monitored,
}

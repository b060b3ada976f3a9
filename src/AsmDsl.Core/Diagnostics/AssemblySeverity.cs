namespace AsmDsl;

/// <summary>How much a diagnostic matters.</summary>
public enum AssemblySeverity
{
    /// <summary>A hint. The program may well be right.</summary>
    Info,

    /// <summary>The program assembles, but is very likely wrong.</summary>
    Warning,

    /// <summary>The program cannot be assembled.</summary>
    Error,
}

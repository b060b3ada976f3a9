namespace AsmDsl.Annotations;

/// <summary>How a C# value reaches the machine.</summary>
internal enum PassedAs
{
    Value,

    /// <summary>Copied into memory with a zero after it, and passed by address.</summary>
    String,

    /// <summary>Copied into memory and passed by address.</summary>
    ReadOnlySpan,

    /// <summary>Copied into memory, passed by address and copied back afterwards.</summary>
    Span,
}

namespace AsmDsl.Assembling;

/// <summary>How a number was written, for the dialects in which that changes its range.</summary>
internal enum Notation : byte
{
    /// <summary>It was worked out, or came from a symbol or from C#.</summary>
    None,
    Decimal,

    /// <summary>Hex, octal or binary.</summary>
    BitPattern,
}

namespace AsmDsl.Semantics;

/// <summary>What a register is for.</summary>
internal enum RegisterRole
{
    General,

    /// <summary>Reads as zero and ignores writes.</summary>
    Zero,
    Float,

    /// <summary>A condition code.</summary>
    Flag,

    /// <summary>Status and other special-purpose state that programs can name.</summary>
    Control,

    /// <summary>Bookkeeping that programs cannot name and users are not shown.</summary>
    Hidden,
}

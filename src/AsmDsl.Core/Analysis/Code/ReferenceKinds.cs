namespace AsmDsl.Analysis;

/// <summary>The ways in which a program points at an instruction.</summary>
[Flags]
internal enum ReferenceKinds
{
    None = 0,
    BranchedTo = 1,
    Called = 2,

    /// <summary>Its address is used as a value.</summary>
    AddressTaken = 4,
    Exported = 8,

    /// <summary>An annotation says that a routine starts here.</summary>
    Declared = 16,

    /// <summary>The whole program starts here.</summary>
    Start = 32,
}

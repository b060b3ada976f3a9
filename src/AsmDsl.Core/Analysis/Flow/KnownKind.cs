namespace AsmDsl.Analysis;

/// <summary>The kinds of thing that may be known about a value.</summary>
internal enum KnownKind : byte
{
    Nothing,
    Constant,

    /// <summary>What the location in <see cref="Known.Base"/> held when the routine was entered, plus a constant.</summary>
    Entry,

    /// <summary>The address that the call or trap in <see cref="Known.Base"/> left to come back to.</summary>
    Link,

    /// <summary>It came from memory, and so may be something that was saved there.</summary>
    Loaded,

    /// <summary>The stack pointer, after paths have met that moved it by different amounts.</summary>
    Uneven,

    /// <summary>A constant plus an index.</summary>
    Indexed,

    /// <summary>Some entry of the table at a constant address.</summary>
    TableEntry,

    /// <summary>The lowest <see cref="Known.Base"/> bits are constant.</summary>
    LowBits,
}

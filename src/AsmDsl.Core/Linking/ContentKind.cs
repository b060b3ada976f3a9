namespace AsmDsl.Linking;

/// <summary>What a statement put at its addresses.</summary>
internal enum ContentKind : byte
{
    Instruction,
    Data,

    /// <summary>Space set aside with no value given.</summary>
    Reserved,

    /// <summary>Filler before an aligned address.</summary>
    Padding,

    /// <summary>A statement with a mistake, or one that analysis cannot see. Nothing may be concluded from its cells.</summary>
    Unknown,
}

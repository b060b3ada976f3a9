namespace AsmDsl.Linking;

/// <summary>What a section or segment is for.</summary>
internal enum SectionKind
{
    /// <summary>Instructions, and on many machines data too.</summary>
    Code,
    ReadOnlyData,
    Data,

    /// <summary>Data that starts as zeros and takes no room in a file.</summary>
    Zeroed,
}

namespace AsmDsl.Simulation;

/// <summary>What may be done directly with a page of <see cref="FlatMemory"/>. Each allows all that those before it do.</summary>
internal enum PageRights : byte
{
    /// <summary>The page is not there.</summary>
    None,
    Read,
    ReadWrite,
}

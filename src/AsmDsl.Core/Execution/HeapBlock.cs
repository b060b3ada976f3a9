namespace AsmDsl.Execution;

/// <summary>One allocation, live or freed.</summary>
/// <param name="Address">Its first cell.</param>
/// <param name="Size">The cells that were asked for.</param>
/// <param name="AllocatedAt">The code address that asked.</param>
internal sealed record HeapBlock(ulong Address, ulong Size, ulong AllocatedAt)
{
    /// <summary>The code address that freed it, or null while it is live.</summary>
    public ulong? FreedAt { get; set; }

    public bool Contains(ulong address) => address - Address < Size;
}

namespace AsmDsl.Checking;

/// <summary>A string or span that a test has passed, whose neighbouring cells may not be touched.</summary>
/// <param name="Argument">Its position among the arguments, from 0.</param>
/// <param name="Start">Its first cell.</param>
/// <param name="Cells">Its length.</param>
internal sealed record GuardedSpan(int Argument, ulong Start, ulong Cells)
{
    /// <summary>The cells on each side that are guarded.</summary>
    public const int GuardCells = 16;

    /// <summary>How far outside it an address is. The cell on either side is at 1.</summary>
    public ulong DistanceTo(ulong address) => address < Start ? Start - address : address + 1 - Start - Cells;
}

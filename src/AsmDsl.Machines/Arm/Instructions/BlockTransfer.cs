namespace AsmDsl.Machines.Arm;

/// <summary>How a load or store of several words goes through memory. The lowest register always has the lowest address.</summary>
/// <param name="Before">Whether the address steps before each word, and not after.</param>
/// <param name="Up">Whether the words lie above the base.</param>
/// <param name="WritesBack">Whether the base register moves past them.</param>
/// <param name="Loads">Whether it loads, and does not store.</param>
internal readonly record struct BlockTransfer(bool Before, bool Up, bool WritesBack, bool Loads)
{
    /// <summary>How far the lowest word is from the base.</summary>
    public int LowestOffset(int words) => (Up ? 0 : -4 * words) + (Before == Up ? 4 : 0);

    public int Movement(int words) => Up ? 4 * words : -4 * words;
}

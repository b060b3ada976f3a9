using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Sic;

/// <summary>What the assembler knows when it chooses how to reach an address.</summary>
/// <param name="Base">What BASE last said is in register B.</param>
/// <param name="IsFixed">Whether the program has its own address, so that labels and plain addresses keep their distance.</param>
internal sealed record SicContext(Expr? Base = null, bool IsFixed = false)
{
    public static SicContext Of(object? context) => context as SicContext ?? new SicContext();

    /// <summary>Whether the distance from one value to another is the same wherever the program is loaded.</summary>
    public bool KeepsDistance(Relocation target, long originMoves) =>
        target.Externals.Length == 0 && (IsFixed || (target.IsLinear && target.Moves == originMoves));
}

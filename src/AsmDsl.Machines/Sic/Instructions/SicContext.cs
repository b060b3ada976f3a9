using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Sic;

/// <summary>What the assembler knows when it chooses how to reach an address.</summary>
/// <param name="Base">What BASE last said is in register B.</param>
/// <param name="IsFixed">Whether the program has its own address, so that labels and plain addresses keep their distance.</param>
internal sealed record SicContext(Expr? Base = null, bool IsFixed = false)
{
    /// <summary>Null except in the dialect of SicTools.</summary>
    public SicToolsEquates? Equates { get; init; }

    public static SicContext Of(object? context) => context as SicContext ?? new SicContext();

    /// <summary>Whether an operand counts as a plain number when its mode is chosen.</summary>
    public bool IsAbsolute(Expr operand) => Equates?.IsTakenForAbsolute(operand) ?? Relocation.Of(operand).IsAbsolute;

    /// <summary>Whether a displacement may stand for an operand, given how its origin moves with the program.</summary>
    public bool AllowsDisplacement(Expr operand, long originMoves, bool isImmediate)
    {
        if (Equates?.IsTakenForAbsolute(operand) is not null)
        {
            return true;
        }

        var target = Relocation.Of(operand);
        return KeepsDistance(target, originMoves) && !(isImmediate && target.IsAbsolute);
    }

    /// <summary>Whether the distance from one value to another is the same wherever the program is loaded.</summary>
    private bool KeepsDistance(Relocation target, long originMoves) =>
        target.Externals.Length == 0 && (IsFixed || (target.IsLinear && target.Moves == originMoves));
}

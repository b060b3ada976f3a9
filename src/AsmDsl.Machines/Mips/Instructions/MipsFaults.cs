using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>The ways in which MIPS instructions fail.</summary>
internal static class MipsFaults
{
    // The codes with which assemblers and compilers mark the break or trap of a check.
    public const int OverflowCode = 6, ZeroDivisorCode = 7;

    public static readonly FaultSite Overflow =
        new(FaultKind.Overflow, _ => "the signed result does not fit 32 bits; addu, addiu and subu wrap instead");

    public static readonly FaultSite MisalignedJump =
        new(FaultKind.MisalignedAccess, target => $"the jump's target, 0x{Numerals.Hex(target, 8)}, is not a multiple of 4");

    private static readonly FaultSite ProductOverflow = new(FaultKind.Overflow, _ => "the product does not fit 32 bits; mul wraps instead");
    private static readonly FaultSite ZeroDivisor = new(FaultKind.DivideByZero, _ => "division by zero");
    private static readonly FaultSite Trap = new(FaultKind.UnhandledTrap, _ => "a break or trap instruction stopped the program");

    public static FaultSite Of(long code) => code switch { OverflowCode => ProductOverflow, ZeroDivisorCode => ZeroDivisor, _ => Trap };
}

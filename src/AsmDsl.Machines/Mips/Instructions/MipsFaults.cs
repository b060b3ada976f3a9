using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>The ways in which MIPS instructions fail.</summary>
internal static class MipsFaults
{
    // The codes with which assemblers and compilers mark the break or trap of a check.
    public const int OverflowCode = 6, ZeroDivisorCode = 7;

    public static readonly FaultSite Overflow = new(
        FaultKind.Overflow,
        _ => "the signed result does not fit 32 bits; addu, addiu and subu wrap instead",
        (int)ExceptionCode.Overflow);

    public static readonly FaultSite MisalignedJump = new(
        FaultKind.MisalignedAccess,
        target => $"the jump's target, 0x{Numerals.Hex(target, 8)}, is not a multiple of 4",
        (int)ExceptionCode.BadFetch);

    public static readonly FaultSite NoTlb = new(FaultKind.IllegalInstruction, _ => "there is no TLB, as in SPIM");

    public static readonly FaultSite NoCaller = new(
        FaultKind.InvalidAddress,
        _ => "$ra is 0, so there is nowhere to return to; a MARS program ends with system call 10, "
            + "and starts at its first instruction unless the setting start-at-main is on");

    /// <summary>MARS gives its checks no codes.</summary>
    public static readonly FaultSite MarsBreak = new(
        FaultKind.UnhandledTrap,
        _ => "a break stopped the program; in div or rem that means division by zero, and in mulo a product beyond 32 bits",
        (int)ExceptionCode.Break);

    private static readonly FaultSite ProductOverflow = new(FaultKind.Overflow, _ => "the product does not fit 32 bits; mul wraps instead");
    private static readonly FaultSite ZeroDivisor = new(FaultKind.DivideByZero, _ => "division by zero");
    private static readonly FaultSite Trap = new(FaultKind.UnhandledTrap, _ => "a break or trap instruction stopped the program");

    public static FaultSite OfBreak(long code) => Of(code) with { Code = (int)ExceptionCode.Break };

    public static FaultSite OfTrap(long code) => Of(code) with { Code = (int)ExceptionCode.Trap };

    private static FaultSite Of(long code) => code switch { OverflowCode => ProductOverflow, ZeroDivisorCode => ZeroDivisor, _ => Trap };
}

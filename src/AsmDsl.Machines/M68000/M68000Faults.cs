using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>The exceptions that instructions raise, with their vector numbers.</summary>
internal static class M68000Faults
{
    public const int AddressError = 3;
    public const int IllegalInstruction = 4;
    public const int ZeroDivide = 5;
    public const int Check = 6;
    public const int TrapOnOverflow = 7;
    public const int PrivilegeViolation = 8;
    public const int Trace = 9;
    public const int LineA = 10;
    public const int LineF = 11;

    /// <summary>The vectors of the interrupts of levels 1 to 7 follow this one.</summary>
    public const int SpuriousInterrupt = 24;
    public const int FirstTrap = 32;

    public static readonly FaultSite OddTarget =
        new(FaultKind.MisalignedAccess, target => $"address error: the jump's target, ${Numerals.Hex(target, 6)}, is odd", AddressError);

    public static readonly FaultSite Illegal = new(FaultKind.IllegalInstruction, _ => "ILLEGAL was reached", IllegalInstruction);

    public static readonly FaultSite DivideByZero = new(FaultKind.DivideByZero, _ => "division by zero", ZeroDivide);

    /// <summary>The value to blame has the register's word above the bound.</summary>
    public static readonly FaultSite OutOfBounds = new(
        FaultKind.UnhandledTrap,
        both => $"CHK found {Numerals.Decimal((short)(both >> 16))}, which is not from 0 to {Numerals.Decimal((short)both)}",
        Check);

    public static readonly FaultSite Overflow =
        new(FaultKind.Overflow, _ => "TRAPV found that the last arithmetic overflowed", TrapOnOverflow);

    public static readonly FaultSite Privileged =
        new(FaultKind.PrivilegedInstruction, _ => "only the supervisor may run this instruction", PrivilegeViolation);
}

using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>The ways in which SPARC instructions fail, with their trap types.</summary>
internal static class SparcFaults
{
    public const int FirstSoftwareTrap = 0x80;

    public static readonly FaultSite Illegal = new(FaultKind.IllegalInstruction, _ => "this instruction is illegal here", 0x02);

    public static readonly FaultSite Unimplemented =
        new(FaultKind.IllegalInstruction, _ => "unimp was reached; a zero word, as in data, is one too", 0x02);

    public static readonly FaultSite Privileged =
        new(FaultKind.PrivilegedInstruction, _ => "only the supervisor may run this instruction; sparc-bare starts in that mode", 0x03);

    public static readonly FaultSite MisalignedJump =
        new(FaultKind.MisalignedAccess, target => $"the jump's target, 0x{Numerals.Hex(target, 8)}, is not a multiple of 4", 0x07);

    public static readonly FaultSite FloatDisabled =
        new(FaultKind.IllegalInstruction, _ => "the floating-point unit is off; set EF (0x1000) in %psr first", 0x04);

    public static readonly FaultSite FloatException =
        new(FaultKind.FloatingPoint, raised => $"a floating-point exception that %fsr enables was raised: {(FloatExceptions)raised}", 0x08);

    public static readonly FaultSite EmptyQueue =
        new(FaultKind.FloatingPoint, _ => "the floating-point queue is empty, because traps are precise here", 0x08);

    public static readonly FaultSite NoCoprocessor = new(FaultKind.IllegalInstruction, _ => "there is no coprocessor", 0x24);

    public static readonly FaultSite TagOverflow =
        new(FaultKind.Overflow, _ => "tagged arithmetic overflowed, or an operand's low two bits were not zero", 0x0A);

    public static readonly FaultSite DivideByZero = new(FaultKind.DivideByZero, _ => "division by zero", 0x2A);
}

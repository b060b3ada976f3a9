using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The ways in which PowerPC instructions fail.</summary>
internal static class PowerPcFaults
{
    public const string OnlySupervisor = "only the supervisor may run this instruction; it assembles, but powerpc runs user programs alone";

    public static readonly FaultSite Privileged = new(FaultKind.PrivilegedInstruction, _ => OnlySupervisor);

    public static readonly FaultSite Illegal = new(FaultKind.IllegalInstruction, _ => "this instruction is illegal here");

    public static readonly FaultSite LoadsItsBase =
        new(FaultKind.IllegalInstruction, _ => "a load with update cannot have its destination as its base");

    public static readonly FaultSite MisalignedReservation =
        new(FaultKind.MisalignedAccess, address => $"a reserved word must be aligned, and 0x{Numerals.Hex(address, 8)} is not");

    public static readonly FaultSite Trap = new(FaultKind.UnhandledTrap, _ => "the trap's condition holds, and traps have no handler");
}

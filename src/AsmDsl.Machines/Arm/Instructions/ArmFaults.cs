using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The ways in which ARM instructions fail.</summary>
internal static class ArmFaults
{
    public static readonly FaultSite Undefined = new(FaultKind.IllegalInstruction, _ => "udf was reached, which is never an instruction");

    public static readonly FaultSite Breakpoint = new(FaultKind.UnhandledTrap, _ => "bkpt was reached");

    public static readonly FaultSite Privileged = new(
        FaultKind.PrivilegedInstruction, _ => "this instruction needs a privileged mode, and programs run in user mode");

    public static readonly FaultSite NoCoprocessor = new(FaultKind.IllegalInstruction, _ => "there is no coprocessor but VFP");

    public static readonly FaultSite VectorMode = new(
        FaultKind.IllegalInstruction, _ => "VFP's vector mode is not supported; leave the LEN and STRIDE fields of fpscr zero");

    public static readonly FaultSite MisalignedJump = new(FaultKind.MisalignedAccess, DescribeJump);

    public static readonly FaultSite MisalignedTransfer = new(
        FaultKind.MisalignedAccess,
        address => $"this instruction needs an aligned address, but is given 0x{Numerals.Hex(address, 8)}; put .align before the data");

    private static string DescribeJump(ulong target)
    {
        var thumb = target % 2 == 1 ? "; an odd address asks for Thumb state, which is not supported" : string.Empty;
        return $"the jump's target, 0x{Numerals.Hex(target, 8)}, is not a multiple of 4{thumb}";
    }
}

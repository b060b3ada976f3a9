using AsmDsl.Machines.Shared.Libc;

namespace AsmDsl.Machines.PowerPc;

/// <summary>A Linux process on 32-bit PowerPC.</summary>
internal sealed class PowerPcProcess(PowerPcMachine machine) : LinuxProcess(machine.CConvention, machine.Cpu.Lr, StackTop)
{
    public const ulong StackTop = 0xC0000000;

    /// <summary>As glibc has it.</summary>
    public override StatLayout Stat => new(Length: 88, Mode: 16, Links: 20, Size: 44, BlockSize: 48, Blocks: 52);

    public override bool PassesStructuresByAddress => true;

    protected override (ulong Alignment, ulong Bytes) MainFrame => (PowerPcConvention.FrameAlignment, PowerPcConvention.FrameHeader);
}

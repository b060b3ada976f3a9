using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Sparc;

/// <summary>A user program's surroundings: windows that never run out, and the state of its files and C library.</summary>
internal class SparcProcess(SparcMachine machine, ulong stack) : CProcess(UserMemory.HeapStart, UserMemory.HeapLength)
{
    // On SPARC, Linux has the flags of SunOS.
    private static readonly OpenFlags SunOsFlags = new(Append: 0x8, Create: 0x200, Truncate: 0x400, Exclusive: 0x800);

    public override OpenFlags OpenFlags => SunOsFlags;

    public override int NameTooLong => 63;

    /// <summary>As glibc has it for 32-bit SPARC.</summary>
    public override StatLayout Stat => new(Length: 88, Mode: 16, Links: 20, Size: 44, BlockSize: 48, Blocks: 52);

    public override bool PassesStructuresByAddress => true;

    protected SparcMachine Sparc { get; } = machine;

    public override void Reset(IMachineState machine)
    {
        Sparc.Windows.Reset(machine);
        machine[Sparc.Cpu.Sp] = stack;
        machine[Sparc.Cpu.TrapsEnabled] = 1;
    }

    /// <summary>Gives the program fresh files, and somewhere to return to.</summary>
    public override void Start(IMachineState machine)
    {
        base.Start(machine);
        machine[Sparc.Cpu.O7] = Sparc.ReturnAddress(machine.Image) - 8;
    }
}

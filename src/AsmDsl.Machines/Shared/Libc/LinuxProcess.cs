using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>A Linux process in <see cref="UserMemory"/>, on a processor whose calls leave the return address in a register.</summary>
/// <param name="convention">Says where main takes its arguments and leaves its result.</param>
/// <param name="link">The register that holds the return address.</param>
/// <param name="stackTop">The address above the stack.</param>
internal class LinuxProcess(CConvention convention, Register link, ulong stackTop) : CProcess(UserMemory.HeapStart, UserMemory.HeapLength)
{
    private const ulong FirstFrame = 256;

    public override OpenFlags OpenFlags => OpenFlags.Linux;

    /// <summary>What the stack pointer is a multiple of at the start, and the bytes above it that main may use.</summary>
    protected virtual (ulong Alignment, ulong Bytes) MainFrame => (8, 0);

    public override void Reset(IMachineState machine) => machine[convention.StackPointer] = stackTop - FirstFrame;

    /// <summary>Leaves argc and argv on the stack, as the kernel does. A program that starts at main gets them as arguments too.</summary>
    public override void Start(IMachineState machine)
    {
        base.Start(machine);
        var arguments = ProgramArguments.Store(new HostCall(machine, convention), stackTop - FirstFrame);
        if (arguments.Address % MainFrame.Alignment is not 0 and var excess)
        {
            arguments = ProgramArguments.Store(new HostCall(machine, convention), stackTop - FirstFrame - excess);
        }

        machine[link] = machine.Image.Machine.ReturnAddress(machine.Image);
        if (!CStartUp.StartsAtMain(machine.Image))
        {
            machine[convention.StackPointer] = arguments.Address;
            return;
        }

        var registers = convention.ArgumentRegisters;
        machine[convention.StackPointer] = (arguments.Address - MainFrame.Bytes) & ~(MainFrame.Alignment - 1);
        machine[registers[0]] = (ulong)arguments.Count;
        machine[registers[1]] = arguments.Argv;
        machine[registers[2]] = arguments.Envp;
    }

    public override int Returned(IMachineState machine) => (byte)machine[convention.ResultRegisters[0]];
}

using AsmDsl.Execution;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Sparc;

/// <summary>A SPARC user process as GNU tools build it, with Linux's system calls.</summary>
internal sealed class LinuxSparc(SettingValues chosen) : UnixSparc(chosen)
{
    public override string Id => "sparc";

    public override string Summary => "SPARC V8 as GNU as and gcc write it, with Linux system calls and a C library";

    public override LinkPolicy Linking { get; } = new SparcLibrary
    {
        DataPage = 0x10000,
        DefaultAddress = 0x10000,
        EntryNames = ["_start", "main"],
        StartsAtFirstCode = false,
    };

    public override ElfTarget Elf => SparcElf.Linux;

    protected override ulong StackTop => 0xF0000000;

    protected override int SystemCallTrap => 0x10;

    protected override int OtherExit => 188;
}

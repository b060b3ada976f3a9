using AsmDsl.Assembling;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>A SPARC user process as GNU tools build it, with Linux's system calls.</summary>
internal sealed class LinuxSparc : UnixSparc
{
    public override string Id => "sparc";

    public override string Summary => "SPARC V8 as GNU as and gcc write it, with Linux system calls and a C library";

    public override LinkPolicy Linking { get; } = new PagedLayout(0x10000) { DefaultAddress = 0x10000, EntryNames = ["_start", "main"], StartsAtFirstCode = false };

    public override ElfTarget Elf => SparcElf.Linux;

    protected override ulong StackTop => 0xF0000000;

    protected override int SystemCallTrap => 0x10;

    protected override int OtherExit => 188;
}

/// <summary>Starts the data on a page of its own.</summary>
internal sealed class PagedLayout(int page) : SparcLibrary
{
    protected override long NextAddress(Section section, Section? previous, long next) =>
        Bits.AlignUp(next, previous?.Kind < SectionKind.Data && section.Kind >= SectionKind.Data ? page : section.Kind == SectionKind.Code ? 4 : 8);
}

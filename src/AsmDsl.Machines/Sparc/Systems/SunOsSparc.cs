using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Sparc;

/// <summary>A SunOS 4 process, as Sun's assembler builds it.</summary>
internal sealed class SunOsSparc(SettingValues chosen) : UnixSparc(chosen)
{
    // Where main lies after the system's start-up code.
    private const int FirstAddress = 0x2290;

    public override string Id => "sparc-sunos";

    public override string Summary => "SPARC V8 under SunOS 4, with Sun's syntax, m4 and a C library";

    public override Dialect Dialect { get; } = new SparcDialect { Operators = OperatorSyntax.C };

    public override LinkPolicy Linking { get; } = new SparcLibrary
    {
        DataPage = 0x2000,
        DefaultAddress = FirstAddress,
        EntryNames = ["_main", "main"],
        StartsAtFirstCode = false,
        AllowsUnderscore = true,
    };

    public override bool TestsSecondRegister => true;

    protected override ulong StackTop => 0xF8000000;

    protected override int SystemCallTrap => 0;

    protected override int OtherExit => 0;
}

namespace AsmDsl.Machines.Sic;

/// <summary>The uses of SIC's registers.</summary>
internal static class SicManual
{
    public static MachineManual Instance { get; } = new()
    {
        Registers = new()
        {
            ["A"] = "the accumulator",
            ["X"] = "the index register, which is added to an indexed address",
            ["L"] = "the linkage register, in which JSUB leaves the return address",
            ["B"] = "the base register, for base-relative addresses",
            ["F"] = "the floating-point accumulator",
            ["SW"] = "the status word, which holds the condition code, and on the XE the mode, the interrupt masks and the interrupt code",
        },
    };
}

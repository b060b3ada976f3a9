namespace AsmDsl.Machines.PowerPc;

/// <summary>The uses of PowerPC's registers.</summary>
internal static class PowerPcManual
{
    public static MachineManual Instance { get; } = new()
    {
        Registers = new()
        {
            ["r0"] = "scratch, and the number of a system call; as the base of an address or of addi it means zero",
            ["r2"] = "reserved for the system, which keeps the thread pointer there",
            ["r13"] = "reserved for the address of the small data",
            ["lr"] = "the address to return to, which bl writes; blr returns by it",
            ["ctr"] = "the count of a bdnz loop, or the target of bctr; a call may change it",
            ["cr"] = "the eight condition fields, with cr0 highest",
            ["cr0"] = "a condition field, which compares use by default and instructions with a dot set; a call may change it",
            ["cr1"] = "a condition field, whose eq bit tells printf that doubles are passed; a call may change it",
            ["cr2"] = "a condition field; preserved across calls",
            ["cr3"] = "a condition field; preserved across calls",
            ["cr4"] = "a condition field; preserved across calls",
            ["cr5"] = "a condition field; a call may change it",
            ["cr6"] = "a condition field; a call may change it",
            ["cr7"] = "a condition field; a call may change it",
            ["xer"] = "the summary overflow, overflow and carry bits",
            ["so"] = "the summary overflow bit of xer, which stays set once an instruction with an o has overflowed",
            ["fpscr"] = "the floating-point exceptions, the class of the last result, and the rounding mode",
        },
    };
}

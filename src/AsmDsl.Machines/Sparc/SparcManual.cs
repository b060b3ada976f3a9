namespace AsmDsl.Machines.Sparc;

/// <summary>The uses of SPARC's registers, and ISEM's traps.</summary>
internal static class SparcManual
{
    public static MachineManual Instance { get; } = new()
    {
        TextDefiners = ["define", "pushdef"],
        Registers = DescribeRegisters(),
        Services = new()
        {
            ["exit"] = "exit",
            ["write a character"] = "write the character in %o0",
            ["read a character"] = "read a character to %o0",
            ["write a number in hex"] = "write the number in %o0 in hex",
            ["read a number"] = "read a number to %o0",
            ["write a string"] = "write the string at %o0",
            ["flush windows"] = "save the register windows on the stack",
        },
    };

    private static Dictionary<string, string> DescribeRegisters()
    {
        var registers = new Dictionary<string, string>
        {
            ["%o7"] = "the address of the call instruction, which call writes; retl returns by it",
            ["%i6"] = "the frame pointer, which is the caller's stack pointer",
            ["%i7"] = "the address of the call to this routine, after save; ret returns by it",
            ["%y"] = "the high word of a product or a dividend",
            ["%psr"] = "the processor's state: condition codes, mode and current window",
            ["%wim"] = "the mask of invalid windows",
            ["%tbr"] = "the address of the trap table, and the type of the last trap",
        };
        for (var i = 0; i < 8; i++)
        {
            registers[$"%l{i}"] = "a local of this window; preserved across calls";
        }

        for (var i = 0; i < 6; i++)
        {
            registers[$"%i{i}"] = $"incoming argument {i + 1}, which is the caller's %o{i} after save; preserved across calls";
        }

        return registers;
    }
}

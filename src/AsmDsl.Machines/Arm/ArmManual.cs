namespace AsmDsl.Machines.Arm;

/// <summary>The uses of ARM's registers, and the calls of ARMSim#.</summary>
internal static class ArmManual
{
    public static MachineManual Instance { get; } = new()
    {
        Registers = new()
        {
            ["r11"] = "the frame pointer, by custom; preserved across calls",
            ["r12"] = "a scratch register, which any call may change",
            ["lr"] = "the link register: bl puts the return address in it, so a routine that calls another must save it",
            ["cpsr"] = "the status register, with the flags N, Z, C and V in its top bits",
            ["fpscr"] = "the floating-point status: the last comparison, the rounding mode and the exceptions so far",
        },
        Services = new()
        {
            ["halt"] = "halt",
            ["write a character"] = "write the character in r0",
            ["write a string"] = "write the string at r0",
            ["allocate"] = "allocate r0 bytes, and give their address in r0",
            ["free the heap"] = "free all that was allocated",
            ["open a file"] = "open the file named at r0 in mode r1 (0 read, 1 write, 2 append), and give its handle in r0",
            ["close a file"] = "close the file whose handle is in r0",
            ["write a string to a file"] = "write the string at r1 to the handle in r0",
            ["read a line"] = "read a line from the handle in r0 to the r2 bytes at r1",
            ["write an integer"] = "write the integer in r1 to the handle in r0",
            ["read an integer"] = "read an integer from the handle in r0 into r0",
            ["read the clock"] = "give the milliseconds so far in r0",
        },
    };
}

namespace AsmDsl.Machines.M68000;

/// <summary>The 68000's special registers, and the tasks of <c>TRAP #15</c>.</summary>
internal static class M68000Manual
{
    public static MachineManual Instance { get; } = new()
    {
        Registers = new()
        {
            ["CCR"] = "the condition codes X, N, Z, V and C",
            ["SR"] = "the status register: trace and supervisor bits, interrupt mask and condition codes",
            ["USP"] = "the stack pointer of user mode",
            ["SSP"] = "the stack pointer of supervisor mode",
        },
        SystemCalls = new()
        {
            [0] = "print D1.W characters at A1, and end the line",
            [1] = "print D1.W characters at A1",
            [2] = "read a line to A1, and its length to D1",
            [3] = "print the signed number in D1.L",
            [4] = "read a number to D1.L",
            [5] = "read a character to D1.B",
            [6] = "print the character in D1.B",
            [7] = "set D1.B if there is input to read",
            [8] = "read the time to D1, in hundredths of a second",
            [9] = "end the run",
            [11] = "move the cursor, or clear the screen",
            [12] = "turn the keyboard's echo on or off",
            [13] = "print the string at A1, and end the line",
            [14] = "print the string at A1",
            [15] = "print the unsigned number in D1.L, in base D2.B",
            [16] = "set how input is shown",
            [17] = "print the string at A1, and then the signed number in D1.L",
            [18] = "print the string at A1, and then read a number to D1.L",
            [20] = "print the signed number in D1.L, in D2.B columns",
            [21] = "set the font",
            [23] = "wait for D1.L hundredths of a second",
            [24] = "turn the simulator's shortcut keys on or off",
            [30] = "clear the cycle count",
            [31] = "read the cycle count to D1",
            [50] = "close all files",
            [51] = "open the file named at A1",
            [52] = "create the file named at A1",
            [53] = "read from a file",
            [54] = "write to a file",
            [55] = "move to a position in a file",
            [56] = "close a file",
            [59] = "look for the file named at A1",
        },
    };
}

namespace AsmDsl.Machines.Mips;

/// <summary>The uses of MIPS's registers, and SPIM's and MARS's system calls.</summary>
internal static class MipsManual
{
    public static MachineManual Instance { get; } = new()
    {
        TextDefiners = [".eqv"],
        Registers = new()
        {
            ["$at"] = "the assembler's temporary, which pseudo-instructions overwrite",
            ["$v0"] = "holds a routine's result, and the number of a system call; not preserved across calls",
            ["$k0"] = "reserved for the kernel's exception handler",
            ["$k1"] = "reserved for the kernel's exception handler",
            ["$gp"] = "the global pointer, which points into the static data",
            ["$fp"] = "the frame pointer; preserved across calls",
            ["hi"] = "the high word of a product, or a remainder",
            ["lo"] = "the low word of a product, or a quotient",
        },
        SystemCalls = new()
        {
            [1] = "print the integer in $a0",
            [2] = "print the float in $f12",
            [3] = "print the double in $f12",
            [4] = "print the string at $a0",
            [5] = "read an integer to $v0",
            [6] = "read a float to $f0",
            [7] = "read a double to $f0",
            [8] = "read a string to the buffer at $a0, which has $a1 bytes",
            [9] = "allocate $a0 bytes (sbrk), and give their address in $v0",
            [10] = "exit",
            [11] = "print the character in $a0",
            [12] = "read a character to $v0",
            [13] = "open the file named at $a0 with the flags in $a1, and give its descriptor in $v0",
            [14] = "read up to $a2 bytes from file $a0 to $a1, and give their number in $v0",
            [15] = "write $a2 bytes at $a1 to file $a0, and give their number in $v0",
            [16] = "close file $a0",
            [17] = "exit with the status in $a0",
            [30] = "give the time in milliseconds, its low word in $a0 and its high word in $a1",
            [31] = "play a note, which has no effect here",
            [32] = "sleep for $a0 milliseconds",
            [33] = "play a note and wait, which has no effect here",
            [34] = "print the integer in $a0 in hex",
            [35] = "print the integer in $a0 in binary",
            [36] = "print the integer in $a0 without a sign",
            [40] = "seed random generator $a0 with $a1",
            [41] = "draw a random integer from generator $a0, to $a0",
            [42] = "draw a random integer below $a1 from generator $a0, to $a0",
            [43] = "draw a random float from generator $a0, to $f0",
            [44] = "draw a random double from generator $a0, to $f0",
        },
    };
}

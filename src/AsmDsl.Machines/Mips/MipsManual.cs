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
            ["$badvaddr"] = "register 8 of coprocessor 0: the address that caused the last exception",
            ["$status"] = "register 12 of coprocessor 0: bit 0 enables interrupts, bit 1 is set in a handler, and bits 8 to 15 are masks",
            ["$cause"] = "register 13 of coprocessor 0: an exception's code in bits 2 to 6, and interrupt requests in bits 8 to 15",
            ["$epc"] = "register 14 of coprocessor 0: where eret goes",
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
            [31] = "play the note $a0 for $a1 milliseconds, silently",
            [32] = "sleep for $a0 milliseconds",
            [33] = "play the note $a0, silently, and wait for its $a1 milliseconds",
            [34] = "print the integer in $a0 in hex",
            [35] = "print the integer in $a0 in binary",
            [36] = "print the integer in $a0 without a sign",
            [40] = "seed random generator $a0 with $a1",
            [41] = "draw a random integer from generator $a0, to $a0",
            [42] = "draw a random integer below $a1 from generator $a0, to $a0",
            [43] = "draw a random float from generator $a0, to $f0",
            [44] = "draw a random double from generator $a0, to $f0",
            [50] = "ask the question at $a0, and give 0 for yes, 1 for no or 2 for cancel in $a0",
            [51] = "ask for an integer with the message at $a0; give it in $a0, and a status in $a1",
            [52] = "ask for a float with the message at $a0; give it in $f0, and a status in $a1",
            [53] = "ask for a double with the message at $a0; give it in $f0, and a status in $a1",
            [54] = "ask for a string with the message at $a0; store it in the $a2 bytes at $a1, and give a status in $a1",
            [55] = "show the message at $a0",
            [56] = "show the message at $a0 and the integer in $a1",
            [57] = "show the message at $a0 and the float in $f12",
            [58] = "show the message at $a0 and the double in $f12",
            [59] = "show the message at $a0 and the string at $a1",
        },
    };
}

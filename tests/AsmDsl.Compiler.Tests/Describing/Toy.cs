using AsmDsl.Compiler.Tests.Support;

namespace AsmDsl.Compiler.Tests.Describing;

/// <summary>A described machine with one of everything that a builder has to deal with.</summary>
internal static class Toy
{
    public const string Description = """
        format 1
        machine toy "A machine for tests"

        memory mem: 65536 cells of 16 bits
        registers r0..r7: 16 bits
        alias sp = r6
        alias lr = r7
        flag Z
        delay slots

        operand rd, rn: 3 bits, register r0..r7
        operand imm: 8 bits, signed
        operand word: 16 bits
        operand near: 8 bits, page of next
        operand offset: 8 bits, relative to next
        operand twice: 1 bit, optional "twice"

        modes place: 5 bits
            register  | rn    | 00 rn        | a register | rn
            indirect  | (rn)  | 01 rn        | memory at a register | mem[rn]
            immediate | #word | 10 000 word  | a constant | word
            indexed   | word(rn) | 11 rn word | memory near a register | mem[rn + word]

        operand src: place

        instructions
            nop           | 0000 000000000000  | Does nothing.                   | nothing
            halt          | 0000 000000000001  | Ends the run.                   | halt
            ret           | 0000 000000000010  | Returns.                        | return lr
            li rd, imm    | 0001 rd 0 imm      | Loads a constant.               | rd = imm
            add rd, src   | 0010 rd 0000 src   | Adds, and notes a zero.         | rd = rd + src; Z = rd == 0
            ld rd, near   | 0011 rd 0 near     | Loads from this page.           | rd = mem[near]
            bnz offset    | 0100 0000 offset   | Branches unless the last was 0. | if !Z: goto offset
            out rd twice  | 0101 rd 00000000 twice | Prints a register.          | print_number(signed(rd))

        pseudo
            clr rd        | Clears a register. | li rd, 0

        convention
            link lr
            arguments r0..r3
            result r0
        """;

    /// <summary>Adds up the numbers from its argument down to 1.</summary>
    public const string Sum = """
        ; @machine toy
        ; @routine short Sum(short n)
        sum:    clr r1
        loop:   add r1, r0
                add r0, #-1
                bnz loop
                 nop
                ret
                 add r0, r1
        """;

    public const string Usings = "global using System.Collections.Generic; global using AsmDsl.Toy; "
        + "global using static AsmDsl.Toy.ToyRegister; global using static AsmDsl.Toy.ToyPlace;";

    public static TestProject Project() => new TestProject().File("toy.machine", Description).CSharp(Usings, "Usings.cs");

    /// <summary>A class whose <c>Define</c> has a body, on the second line of its file.</summary>
    public static string Defining(string body, string name = "Defined") =>
        $"[AsmProgram] partial class {name} {{ public static void Define(ToyBuilder a) {{\n{body}\n}} }}";

    public static long[] UnitsOf(object? image) =>
        [.. ((ProgramImage)image!).Segments.SelectMany(segment => segment.GetUnits()).Select(unit => (long)unit)];
}

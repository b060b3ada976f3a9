using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>GNU syntax for ARM. The expected words are those of GNU as 2.40.</summary>
public class ArmSourceTests
{
    public static TheoryData<string, string> Sources => new()
    {
        // Equal numbers and symbols share a word, but two labels of one place do not.
        {
            "ldr r0, =0x12345; ldr r1, =a; ldr r2, =0x12345; ldr r3, =b; ldr r4, =a; .data; a: b: .word 1",
            "E59F000C E59F100C E59F2004 E59F3008 E51F4000 00012345 00020000 00020000"
        },

        // A label is shared across its definition, with or without a distance.
        {
            "ldr r0, =a; ldr r1, =a+4; a: ldr r2, =a; ldr r3, =a+4",
            "E59F0008 E59F1008 E51F2000 E51F3000 00010008 0001000C"
        },

        // A number is the same only as it is written, and one that is defined later is no number yet.
        {
            "ldr r0, =-70000; ldr r1, =0xFFFEEE90; ldr r2, =n; n = 1; ldr r3, =n",
            "E59F0008 E59F1008 E59F2008 E3A03001 FFFEEE90 FFFEEE90 00000001"
        },

        // Each section has its own pool, and a pool shares nothing with the one before.
        {
            ".L1: ldr r0, =.L1; .data; .ltorg; .text; .byte 1; .pool; ldr r1, =.L1",
            "E51F0000 00000001 00010000 E51F1004 00010000"
        },

        // A doubleword leaves a gap, which the next word fills.
        {
            "ldr r0, =0x12345; vldr d0, =0x1122334455667788; ldr r1, =0x54321",
            "E59F0008 ED9F0B03 E59F1004 00000000 00012345 00054321 55667788 11223344"
        },

        // Alignment counts bits, and pads code with nop.
        {
            ".byte 1; .align 0; .byte 2; .align; nop; .align 4; .byte 3; .even; .hword 4",
            "00000001 00000002 E320F000 E320F000 00040003"
        },
        {
            ".byte 1; .p2align 3,,2; .byte 2; .balign 8, 0xFF; .byte 3; .align 2, 7, 3",
            "FFFF0201 FFFFFFFF 07070703"
        },

        // A comma at the end adds a zero, and a character has few escapes.
        {
            ".word 1,; .byte '\\0', '\\n, '\\'', '\\\\'",
            "00000001 00000000 5C270A30"
        },

        // A rotation may be spelt out, and is then kept.
        {
            "mov r1, #0xFF, 28; adds r0, r1, #4, 2; tst r2, #1, 0",
            "E3A01EFF E2910104 E3120001"
        },

        // The comma of .lcomm may be left out.
        {
            ".data; .word 0, 0; .lcomm a 8; .lcomm b, 8; .text; .word b - a",
            "00000008"
        },

        // Names of registers, and comments.
        {
            "sum .req r4; add sum, sum, #1; .unreq sum; sum .req v2; mov SUM, %r1 @ ; nop",
            "E2844001 E1A05001"
        },
        {
            "# note\n mov r0, $1 // note\n /* note */ MOV R1, #'a'; f .req s3; vmov f, r0",
            "E3A00001 E3A01061 EE010A90"
        },

        // Halves, suffixes of relocations, data and macros.
        {
            "movw r0, #:lower16:a+4; movt r0, :upper16:a+4; b a(PLT); a: .word a(target1)",
            "E3000010 E3400001 EAFFFFFF 0001000C"
        },
        {
            ".asciz \"a\" \"bc\"; .double 1.5; .quad 1; .fill 2, 2, 7; .inst 0xE1A00000",
            "00636261 00000000 3FF80000 00000001 00000000 00070007 E1A00000"
        },
        {
            ".macro put r, v=9; mov \\r, #\\v; .endm; put r1; .rept 2; put r2, 3; .endr; .end; junk",
            "E3A01009 E3A02003 E3A02003"
        },
    };

    [Theory]
    [MemberData(nameof(Sources))]
    public void SourceGivesTheWordsOfGnuAs(string source, string words) =>
        Assert.Equal(words, ArmTools.Words(Assembled.From("arm", source)));

    [OracleTheory(ArmTools.As, ArmTools.Ld, ArmTools.Objcopy)]
    [MemberData(nameof(Sources))]
    public void GnuAsStillGivesThem(string source, string words) =>
        Assert.Equal(words, ArmTools.Words(ArmTools.GnuText(source, "-Tdata=0x20000")));

    [Theory]
    [InlineData("main: ldr r0, =0x12345\n bx lr\n .skip 4096", "ASM1003", 1, ".ltorg")]
    [InlineData(" nop\n .thumb\n cbz r0, a\n adds r0, #1", "ASM0002", 2, "-marm")]
    [InlineData(" ldr r0, =0x123456789", "ASM1001", 1, "ldr's 32-bit value")]
    [InlineData(" mov r0, #1, 3", "ASM1001", 1, "an even count")]
    [InlineData(" .code 16", "ASM0002", 1, "Thumb")]
    [InlineData("n .req 5", "ASM0001", 1, "a register")]
    [InlineData(" .req r1", "ASM0001", 1, "needs a name")]
    [InlineData("n .req r1\nn .req r2", "ASM0010", 2, "already means r1")]
    [InlineData(".data; .word 1, 2, @ more", "ASM0010", 1, "one more value")]
    [InlineData(".data; .byte '\\0'", "ASM0010", 1, "which is 48")]
    [InlineData(" AREA a, CODE", "ASM0002", 1, "arm-keil")]
    [InlineData(" .extern n\n ldr r0, n", "ASM0003", 2, "'n' is not defined")]
    public void AMistakeGetsOneMessage(string source, string id, int line, string words)
    {
        var found = Assert.Single(Assembled.From("arm", source).Diagnostics);
        Assert.Equal((id, line), (found.Id, found.Location.Line));
        Assert.Contains(words, found.Message);
    }

    [Fact]
    public void ASemicolonStartsACommentOnlyInArmSim()
    {
        Assert.Equal("E3A00001 E3A01002", ArmTools.Words(Assembled.From("arm", "mov r0, #1; mov r1, #2")));
        Assert.Equal("E3A00001", ArmTools.Words(Assembled.From("arm-armsim", "mov r0, #1; mov r1, #2")));
    }
}

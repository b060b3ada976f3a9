using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

public class GnuMacroTests
{
    public static TheoryData<string, string> Cases => new()
    {
        { ".macro m a, b=7\n.byte \\a, \\b\n.endm\nm 1\nm 2, 3\nm b=4, a=5\nm 6 8", "0107020305040608" },
        { ".macro m a b\n.byte \\a, \\b\n.endm\nm 1 + 2, (3 + 4)\nm \"5, 6, 7\" 8\nm 1,2", "0307050607080102" },
        { ".macro m first, rest:vararg\n.byte \\first\n.ifnb \\rest\nm \\rest\n.endif\n.endm\nm 1, 2, 3, 4", "01020304" },
        { ".macro m n\nl\\@: .byte \\n\\()0, \\@\n.endm\nm 1\nM 2", "0A001401" },
        { ".macro down n\n.if \\n == 0\n.exitm\n.endif\n.byte \\n\ndown \"(\\n-1)\"\n.endm\ndown 4", "04030201" },
        { ".macro outer name\n.macro \\name\n.half 9\n.endm\n.endm\nouter x\nx\n.purgem x\n.macro x\n.half 8\n.endm\nx", "00090008" },
        { "i = 0\n.rept 2\n.rept 2\n.byte i\ni = i + 1\n.endr\n.endr\n.rept 0\nrubbish\n.endr", "00010203" },
        { ".irp r, o0, l1\nclr %\\r\n.endr\n.irpc d, 1234\n.byte \\d\n.endr", "90100000A210000001020304" },
        { "x = 2\n.if x == 1\n.word 1\n.elseif x == 2\n.if 0\n.word 2\n.else\n.word 3\n.endif\n.elseif 1\n.word 4\n.else\n.word 5\n.endif", "00000003" },
        { "a: .ifdef a\n.byte 1\n.endif\n.ifndef b\n.byte 2\n.endif\n.ifc x,x\n.byte 3\n.endif\n.ifnes \"p\", \"q\"\n.byte 4\n.endif\n.iflt 0\n.byte 5\n.endif",
            "01020304" },
        { ".common a, 40, \"bss\"\n.common b, 4, 4\n.reserve c, 8, \"bss\", 4\n.seg \"text\"\n.word 7", "00000007" },
        { ".fill 2, 2, 0x1234\n.fill 4", "1234123400000000" },
        { ".word 1\n.pushsection .data\n.word 2\n.popsection\n.word 3\n.section .data\n.previous\n.word 4", "000000010000000300000004" },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void SourceExpands(string source, string hex) => Assert.Equal(hex, Convert.ToHexString(SparcTools.Text(source)));

    [OracleTheory(SparcTools.As, SparcTools.Ld, SparcTools.Objcopy)]
    [MemberData(nameof(Cases))]
    public void GnuAsAgrees(string source, string hex) => Assert.Equal(hex, Convert.ToHexString(SparcTools.GnuText(source)));

    [Theory]
    [InlineData(".macro m\nnop", "ASM0001 1:1")]
    [InlineData(".if 1\n.word 1", "ASM0001 1:1")]
    [InlineData(".if 0\n.word 1", "ASM0001 1:1")]
    [InlineData(".word 1\n.endif", "ASM0001 2:1")]
    [InlineData(".if 0\n.else\n.else\n.endif", "ASM0001 3:1")]
    [InlineData(".if missing\n.endif", "ASM0003 1:5")]
    [InlineData(".macro m a:req\n.endm\n m", "ASM0001 3:2")]
    [InlineData(".macro m a\n.endm\nm 1, 2", "ASM0001 3:6")]
    [InlineData(".macro m\nm\n.endm\nm", "ASM0007 4:1")]
    [InlineData(".rept 2000000000\n.word 1\n.endr", "ASM0007 1:1")]
    [InlineData(".macro m v\n.byte \\v\n.endm\n\n  m 300", "ASM1001 5:3")]
    [InlineData(".irp v, 1, 2\n.byte \\v, 300\n.endr", "ASM1001 2:11")]
    [InlineData(".error \"no\"", "ASM0001 1:1")]
    public void AMistakeIsReportedWhereItWasWritten(string source, string finding) => Assert.Equal([finding], Assembled.From("sparc", source).Findings);

    [Fact]
    public void PositionIndependentCodeWithDebugInformationRuns() => Assert.Equal("found\n", Running.Run("sparc", """
                .section .rodata.str1.8,"aMS",@progbits,1
        .LC0:   .asciz "found"
                .section .text.startup,"ax",@progbits
        main:   .cfi_startproc
                .loc 1 2 3 view .LVU1
                save %sp, -96, %sp
                sethi %hi(_GLOBAL_OFFSET_TABLE_-4), %l7
                call pc
                 add %l7, %lo(_GLOBAL_OFFSET_TABLE_+4), %l7
                sethi %gdop_hix22(.LC0), %o0
                xor %o0, %gdop_lox10(.LC0), %o0
                call puts, 0
                 ld [%l7 + %o0], %o0, %gdop(.LC0)
                ret
                 restore
                .section .debug_loclists,"",@progbits
                .uleb128 .LVU1
                .section ".text"
        pc:     jmp %o7+8
                 add %o7, %l7, %l7
        """).Output);
}

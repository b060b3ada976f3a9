using AsmDsl.Tests.Analysis;
using AsmDsl.Tests.Support;
using static AsmDsl.Tests.PowerPc.PowerPcTools;

namespace AsmDsl.Tests.PowerPc;

public class PowerPcAnalysisTests
{
    private const string Open = "stwu 1,-16(1); mflr 0; stw 0,20(1)", Close = "lwz 0,20(1); mtlr 0; addi 1,1,16; blr";

    // The label has bit 15 set, so that a wrong half shows.
    private const string Data = "\n.data\n.space 0x8000\nx: .long 42, 43\nreal: .string \"%5.2f\"\nwhole: .string \"%d%%f\"\n";

    [Theory]
    [InlineData("li r0, 8\n lwz r3, 0(r0); blr", "ASM3301 2")]
    [InlineData("addi r3, %r0, 1; blr", "ASM3301 1")]
    [InlineData("lwzx r3, r0, r4; blr", "ASM3301 1")]
    [InlineData("lis 3, x@h\n addi 3, 3, x@l; blr", "ASM3302 1")]
    [InlineData("lis 3, x@h; cmpwi 4, 0; beq 1f; nop\n1: lwz 3, x@l(3); blr", "ASM3302 1")]
    [InlineData("lis 3, x@ha\n ori 3, 3, x@l; blr", "ASM3302 1")]
    [InlineData("lis 3, 0x12348000@h\n addi 3, 3, 0x12348000@l; blr", "ASM3302 1")]
    [InlineData("add r3, r4, 5; blr", "ASM3303 1")]
    [InlineData("addi r3, r4, r5; blr", "ASM3303 1")]
    [InlineData("lwz r3, r5(r4); blr", "ASM3303 1")]
    [InlineData("cmpw r0, r3, r4; blr", "ASM3303 1")]
    [InlineData($"{Open}; lis 3, real@ha; la 3, real@l(3); crxor 6, 6, 6\n bl printf; {Close}", "ASM3304 2")]
    [InlineData($"{Open}; lis 3, real@ha; la 3, real@l(3)\n bl printf; {Close}", "ASM3304 2")]
    [InlineData("cmpwi 3, 0\n beq 7, 1f; li 3, 0; 1: blr", "ASM3004 2")]
    [InlineData("1: addi 3, 3, 1\n bdnz 1b; blr", "ASM3002 2")]
    [InlineData($"{Open}; li 5, 1; bl getchar\n add 3, 3, 5; {Close}", "ASM3005 2")]
    [InlineData($"{Open}; li 0, 1; bl getchar\n add 3, 3, 0; {Close}", "ASM3005 2")]
    [InlineData($"{Open}; mtctr 3; 1: bl getchar\n bdnz 1b; {Close}", "ASM3005 2")]
    [InlineData($"{Open}; mtctr 3; 1: bl f\n bdnz 1b; {Close}; f: mtctr 3; bdnz .; blr", "ASM3005 2")]
    [InlineData("bl getchar\n blr", "ASM3006 2")]
    [InlineData("stwu 1, -16(1)\n blr", "ASM3007 2")]
    [InlineData("blr\n# @routine int F()\nf: li 14, 1; mr 3, 14; blr", "ASM3008 3")]
    [InlineData("blr\n# @routine int F(int a)\nf: cmpwi 2, 3, 0; bnelr 2; li 3, 1; blr", "ASM3008 3")]
    [InlineData("stwu 1, -24(1)\n addi 1, 1, 24; blr", "ASM3103 1")]
    [InlineData("mflr 0; stwu 0, -4(1)\n bl getchar; lwz 0, 0(1); addi 1, 1, 4; mtlr 0; blr", "ASM3103 1")]
    [InlineData("cmpi 0, 1, 3, 5; blr", "ASM0010 1")]
    public void AMistakeGivesOneWarning(string body, string expected) =>
        Assert.Equal(expected, Assert.Single(Analyse(body).Findings).Split(':')[0]);

    [Theory]
    [InlineData("addi r3, 0, 1; lwzx r3, 0, r4; lwz r4, 8(1); cmp 0, r3, r4; addi 3, r4, 1; blr")]
    [InlineData("lis 3, x@ha; lwz 4, x@l(3); addi 3, 3, x@l; lis 5, x@h; ori 5, 5, x@l; blr")]
    [InlineData("k = 0x12340000; lis 3, k+4@h; addi 3, 3, k+4@l; blr")]
    [InlineData("r5 = 100; addi 3, 4, r5; blr")]
    [InlineData("addic 3, 3, -1; subfe 3, 11, 11; nop; blr")]
    [InlineData($"{Open}; lis 3, real@ha; la 3, real@l(3); crset 6; bl printf; {Close}")]
    [InlineData($"{Open}; lis 3, whole@ha; la 3, whole@l(3); bl printf; {Close}")]
    [InlineData("blr\n# @routine int F(int a)\nf: mfcr 12; cmpwi 2, 3, 0; bne 2, 1f; li 3, 1; 1: mtcrf 0x20, 12; blr")]
    [InlineData("mflr 0; bcl 20, 31, here; here: mflr 3; mtlr 0; blr")]
    [InlineData("li 3, 0; mtevpr 3; wrteei 1; mfmsr 4; here: b here")]
    public void CorrectCodeGivesNone(string body) => Assert.Empty(Analyse(body).Findings);

    [Fact]
    public void OnABoardR1IsAnOrdinaryRegister() => Assert.Empty(Assembled.From(Id, """
            .org 0x1000
            li r1, 0x2000; li r2, 5; bl put; bl put; stwu r1, -4(r1)
        here: b here
        put: stw r2, 0(r1); addi r1, r1, 4; blr
        """).Findings);

    [Fact]
    public void ABoardMayRunForever() =>
        Assert.Empty(Assembled.From(Id, "blink: li r3, 0\n1: not r3, r3; stw r3, 0x100(0); b 1b").Findings);

    [Theory]
    [InlineData("li r0, 256; bl f; blr\nf:\n lwz r3, 4(r0)", "li r0, 256; bl f; blr\nf:\n mr r3, r0\n lwz r3, 4(r3)")]
    [InlineData("lis  r3, x@h   # high\n la r3, x@l(r3)", "lis  r3, x@ha  # high\n la r3, x@l(r3)")]
    [InlineData("lis 3, x+4@ha\n ori 3, 3, x+4@l", "lis 3, x+4@h\n ori 3, 3, x+4@l")]
    [InlineData("addi r3, r0, 5", "li r3, 5")]
    [InlineData("lwz r3, 0x100(r0)", "lwz r3, 0x100(0)")]
    [InlineData("lwzx r3, r0, r4", "lwzx r3, 0, r4")]
    [InlineData("mr r0, r3\n addi r0, r0, 1", "mr r0, r3\n addic r0, r0, 1")]
    [InlineData("mr r0, r3\n lwzx r3, r0, r4", "mr r0, r3\n lwzx r3, r4, r0")]
    [InlineData("mr r0, r3\n lwz r3, 4(r0)", "mr r0, r3\n mr r3, r0\n lwz r3, 4(r3)")]
    [InlineData("add r3, r4, 5", "addi r3, r4, 5")]
    [InlineData("cmpwi r3, r4", "cmpw r3, r4")]
    [InlineData("mr r3, 0", "li r3, 0")]
    [InlineData("nop\n li r3, 0x12345", "nop\n lis r3, 0x12345@h\n ori r3, r3, 0x12345@l")]
    public void AFixWritesWhatWasMeant(string body, string expected) =>
        Assert.Equal($"main: {expected}\n blr{Data}", FixTests.Mend(Id, $"main: {body}\n blr{Data}"));

    [Theory]
    [InlineData("lis r4, x@h\n lwz r3, x@l(r4)", 42)]
    [InlineData("li r0, x\n lwz r3, 4(r0)", 43)]
    [InlineData("li r0, x\n li r4, 7\n stw r4, 4(r0)\n mr r5, r0\n lwz r3, 4(r5)", 7)]
    [InlineData("lwz r3, x(0)", 42)]
    [InlineData("li r4, 4\n lwz r3, x(r4)", 43)]
    [InlineData("li r4, 9\n stw r4, x(0)\n lwz r3, x(0)", 9)]
    [InlineData("li r3, 1\n addi r3, r3, 0x18000\n srwi r3, r3, 12", 0x18)]
    [InlineData("lis r3, 2\n subi r3, r3, 0x18000\n srwi r3, r3, 12", 8)]
    [InlineData("li r3, 1\n ori r3, r3, 0x18000\n srwi r3, r3, 12", 0x18)]
    [InlineData("li r3, -1\n andi. r3, r3, 0x18000\n srwi r3, r3, 12", 0x18)]
    [InlineData("li r3, 3\n mulli r3, r3, 0x10000\n srwi r3, r3, 16", 3)]
    [InlineData("lis r3, 1\n cmpwi cr7, r3, 0x10000\n li r3, 5\n beqlr cr7\n li r3, 6", 5)]
    [InlineData("cmpwi r3, 1\n beq far\n blr\n .space 40000\nfar: li r3, 4", 4)]
    [InlineData("cmpwi r3, 2\n beq+ far\n blr\n .space 40000\nfar: li r3, 4", 1)]
    public void AMendedProgramDoesWhatWasMeant(string body, int status)
    {
        // An error can hide what the warnings need, so the fixes are made twice.
        var mended = FixTests.Mend(Id, FixTests.Mend(Id, $"main:\n {body}\n blr{Data}"));

        Assert.Empty(Assembled.From(Id, mended).Findings);
        Assert.Equal(status, Running.Run(Id, mended).ExitCode);
    }

    [Theory]
    [InlineData("crxor 6, 6, 6\n bl printf", "crset 6\n bl printf")]
    [InlineData("nop\n bl printf", "nop\n crset 6\n bl printf")]
    public void PrintfIsToldOfItsDoubles(string call, string expected)
    {
        const string Start = $"main: {Open}; lis 3, real@ha; la 3, real@l(3)\n ";

        Assert.Equal($"{Start}{expected}\n{Close}{Data}", FixTests.Mend(Id, $"{Start}{call}\n{Close}{Data}"));
    }

    private static Assembled Analyse(string body) => Assembled.From(Id, $"main: {body}{Data}");
}

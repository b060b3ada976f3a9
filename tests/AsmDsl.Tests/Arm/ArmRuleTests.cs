using AsmDsl.Analysis;
using AsmDsl.Tests.Support;
using AsmDsl.Text;

namespace AsmDsl.Tests.Arm;

/// <summary>What is reported about ARM programs, and what the fixes make of it. In each source, a bar starts a new line.</summary>
public class ArmRuleTests
{
    private const string Leaf = "|leaf: add r0, r0, #1|bx lr", Formats = "|.data|int: .asciz \"%d%%f\"|real: .asciz \"%5.2lf\"";

    [Theory]
    [InlineData("add r0, r0, #257", "ASM1001", "8 bits rotated by an even count; load it into a register with ldr =")]
    [InlineData("movs r0, #257", "ASM1001", "257 (0x101)")]
    [InlineData("mov r0, #1 << 32", "ASM1001", "does not fit 32 bits")]
    [InlineData("mov r0, #nowhere", "ASM0003", "nowhere")]
    [InlineData("mov r0, #1 / (later - 1)|.equ later, 1", "ASM0005", "divides by zero")]
    [InlineData("lsl r0, r0, #32", "ASM1001", "(0 to 31)")]
    [InlineData("ldrb r0, [r1, #4096]", "ASM1001", "(-4095 to 4095)")]
    [InlineData("ldrd r2, r3, [r1], #256", "ASM1001", "(-255 to 255)")]
    [InlineData("vldr d0, [r1, #1024]", "ASM1001", "(-1020 to 1020)")]
    [InlineData("vldr d0, [r1, #2]", "ASM1005", "multiple of 4")]
    [InlineData("vmov.f32 s0, #0.1", "ASM1001", "vldr")]
    [InlineData("ubfx r0, r1, #30, #3", "ASM1001", "(1 to 2)")]
    [InlineData("ldrh r0, far|bx lr|.space 260|far: .short 1", "ASM1003", "the label is 260 bytes from pc")]
    [InlineData("adr r0, far|bx lr|.space 1028|far: .word 1", "ASM1003", "1028 bytes")]
    [InlineData("ldr r0, =0x12345|bx lr|.space 4096", "ASM1003", ".ltorg")]
    [InlineData("ldr r0, x|bx lr|.data|x: .word 1", "ASM1004", "this one is in .data")]
    [InlineData("mul r0, r1, #3", "ASM1004", "only registers")]
    [InlineData("str r0, =main", "ASM1004", "cannot take =")]
    [InlineData("ldr r1, [r1], #4", "ASM1004", "cannot both load r1")]
    [InlineData("ldrd r2, r3, [r3, #8]!", "ASM1004", "cannot both load r3")]
    [InlineData("ldrd r1, r2, [r0]", "ASM1004", "multiple of 2")]
    [InlineData("strd r2, r4, [r0]", "ASM1004", "the one after the first")]
    [InlineData("mul pc, r0, r1", "ASM1004", "does not allow pc")]
    [InlineData("vpush {d8, d10}", "ASM1004", "in a row")]
    [InlineData("vcmp.f32 s0, #1.0", "ASM1004", "with zero")]
    [InlineData("push {r7-r4}", "ASM0001", "from the lower to the higher")]
    [InlineData("ldrh r0, [r1, r2, lsl #1]", "ASM0001", "expected ']'")]
    [InlineData("vadd.f32 q0, q1, q2", "ASM1004", "NEON")]
    [InlineData("vadd.f32 d0, d1, d2", "ASM1004", "NEON")]
    [InlineData("vadd.f64 d16, d1, d2", "ASM1004", "d0 to d15")]
    [InlineData("vld1.32 {d0}, [r0]", "ASM0002", "NEON")]
    [InlineData("vadd.i32 d0, d1, d2", "ASM0002", "NEON")]
    [InlineData("vadd s0, s1, s2", "ASM0002", ".f32 or .f64")]
    [InlineData("cbz r0, main", "ASM0002", "Thumb")]
    [InlineData("uadd8 r0, r1, r2", "ASM0002", "packed")]
    [InlineData("ret", "ASM0002", "64-bit")]
    public void EachErrorIsReportedOnceWithItsWayOut(string body, string id, string words)
    {
        var found = Assert.Single(Check($"main: {body}").Diagnostics);
        Assert.Equal((id, 1), (found.Id, found.Location.Line));
        Assert.Contains(words, found.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("text: .asciz \"hi\"|main: bx lr", "ASM1005 2")]
    [InlineData("main: sub r0, r0, #1|bne main|bx lr", "ASM3004 2")]
    [InlineData("main: sub r0, r0, #1|movne r0, #1|bx lr", "ASM3004 2")]
    [InlineData("main: push {r4, lr}|mov r2, #1|bl getchar|add r0, r2|pop {r4, pc}", "ASM3005 4")]
    [InlineData("main: push {r4, lr}|mov r1, #1|bl getchar|add r0, r1|pop {r4, pc}", "ASM3005 4")]
    [InlineData("main: push {r4, lr}|mov ip, #1|bl getchar|mov r0, ip|pop {r4, pc}", "ASM3005 4")]
    [InlineData("main: push {r4, lr}|cmp r0, #1|bl getchar|moveq r0, #1|pop {r4, pc}", "ASM3005 4")]
    [InlineData("main: bl leaf|bx lr" + Leaf, "ASM3006 2")]
    [InlineData("main: bl leaf|mov pc, lr" + Leaf, "ASM3006 2")]
    [InlineData("main: cmp r0, #0|blne leaf|bx lr" + Leaf, "ASM3006 3")]
    [InlineData("main: adr r1, leaf|mov lr, pc|bx r1|bx lr" + Leaf, "ASM3006 4")]
    [InlineData("main: bl leaf|push {lr}|pop {pc}" + Leaf, "ASM3006 3")]
    [InlineData("main: push {r4, r5, lr}|pop {r4, pc}", "ASM3007 2")]
    [InlineData("main: push {r4, lr}|cmp r0, #0|bxeq lr|pop {r4, pc}", "ASM3007 3")]
    [InlineData("main: stmfd sp!, {r4, lr}|sub sp, #8|ldmfd sp!, {r4, pc}", "ASM3007 3")]
    [InlineData("@ @routine int F()|f: mov r4, #1|mov r0, r4|bx lr", "ASM3008 2")]
    [InlineData("main: ldr r0, =0x12345", "ASM3009 1")]
    [InlineData("main: mov r0, #0|count: .word 5", "ASM3009 1")]
    [InlineData("main: push {lr}|ldr r0, =real|mov r2, #0|mov r3, #0|bl printf|pop {pc}" + Formats, "ASM3103 5")]
    [InlineData("main: push {lr}|bl f|pop {pc}|f: push {r4, lr}|ldr r0, =real|vmov r2, r3, d0|bl printf|udf" + Formats, "ASM3103 7")]
    [InlineData("main: swi 0x11|bx lr", "ASM3105 1")]
    public void MistakesOfFlowAreFound(string source, string expected) =>
        Assert.Equal([expected], Check(source).Findings.Select(finding => finding.Split(':')[0]));

    [Theory]
    [InlineData("ldr r0, =int; vmov r2, r3, d0")]
    [InlineData("ldr r0, =real; vmov r1, r2, d0")]
    public void AMisalignedStackIsOnlyAHintWhereTheOutputIsRight(string arguments)
    {
        var hint = Assert.Single(Check($"main: push {{lr}}|{arguments}|bl printf|ldr r0, =int|bl puts|pop {{pc}}{Formats}").Diagnostics);
        Assert.Equal(("ASM3103", AssemblySeverity.Info, 3), (hint.Id, hint.Severity, hint.Location.Line));
    }

    [Theory]
    [InlineData("main: push {r4, lr}|cmp r0, #0|popeq {r4, pc}|mov r4, #1|bl leaf|pop {r4, pc}" + Leaf)]
    [InlineData("main: push {r4, lr}|sub sp, #8|cmp r0, #0|addeq sp, #8|popeq {r4, pc}|bl leaf|add sp, #8|pop {r4, pc}" + Leaf)]
    [InlineData("main: push {r4, lr}|bl leaf|cmp r0, #0|popne {r4, lr}|bne leaf|pop {r4, pc}" + Leaf)]
    [InlineData("main: cmp r0, #0|pushne {r4, lr}|blne leaf|popne {r4, lr}|bx lr" + Leaf)]
    [InlineData("main: cmp r0, #0|bxeq lr|bxne lr|count: .word 5")]
    [InlineData("main: cmp r0, #0|moveq ip, #1|movne ip, #2|mov r0, ip|bx lr")]
    [InlineData("main: mov ip, sp|stmfd sp!, {fp, ip, lr, pc}|sub fp, ip, #4|bl leaf|ldmea fp, {fp, sp, pc}" + Leaf)]
    [InlineData("main: str lr, [sp, #-8]!|adr r1, leaf|mov lr, pc|mov pc, r1|add r0, #1|ldr pc, [sp], #8" + Leaf)]
    [InlineData("main: ldr r1, =kept|str lr, [r1]|bl leaf|ldr r1, =kept|ldr lr, [r1]|bx lr" + Leaf + "|.data|kept: .word 0")]
    [InlineData("main: cmp r0, #1|addls pc, pc, r0, lsl #2|b a|b a|b b|a: mov r0, #1|b: bx lr")]
    [InlineData("main: cmp r0, #1|ldrls pc, [pc, r0, lsl #2]|b a|.word a, b|a: mov r0, #1|b: bx lr")]
    [InlineData("main: push {lr}|bl f|pop {pc}|f: push {lr}|ldr r0, =real|bl printf|pop {pc}" + Formats)]
    [InlineData("main: vpush {d8}|vmov.f64 d8, #1.0|vpop {d8}|bx lr")]
    [InlineData("_start: mov r0, #0|cmp r0, #0|moveq r7, #1|svceq 0|stop: b stop")]
    public void CorrectIdiomsGetNoWarning(string source) => Assert.Empty(Check(source).Diagnostics.Select(found => found.ToString()));

    [Theory]
    [InlineData("addls pc, pc, r0, lsl #2|b a|b a|b b")]
    [InlineData("ldrls pc, [pc, r0, lsl #2]|b a|.word a, b")]
    [InlineData("ldr r1, =t|ldr pc, [r1, r0, lsl #2]|t: .word a, b")]
    public void JumpTablesAreFollowed(string jump) =>
        Assert.StartsWith("ASM3007", Assert.Single(Check($"main: push {{r4, lr}}|cmp r0, #1|{jump}|a: pop {{r4, pc}}|b: bx lr").Findings));

    // Each program then exits with the status given.
    [Theory]
    [InlineData("main: mov r0, #0x10001|bx lr", "main: ldr r0, =0x10001|bx lr", 1)]
    [InlineData("main: cmp r0, r0|MOVEQ r0, $0x10002|bx lr", "main: cmp r0, r0|LDREQ r0, =0x10002|bx lr", 2)]
    [InlineData("main: mov r1, #2|add r0, r1, #257|bx lr", "main: mov r1, #2|ldr r0, =257|add r0, r1, r0|bx lr", 3)]
    [InlineData("main: mov r0, #3|add r0, #257|bx lr", "main: mov r0, #3|ldr r12, =257|add r0, r12|bx lr", 4)]
    [InlineData("main: mov r0, #5|cmp r0, #257|bx lr", "main: mov r0, #5|ldr r12, =257|cmp r0, r12|bx lr", 5)]
    [InlineData("main: adr r1, x - 300|ldrh r0, [r1, #300]|bx lr|x: .word 6", "main: adr r1, x - 300|ldr r0, =300|ldrh r0, [r1, r0]|*", 6)]
    [InlineData("main: ldr r0, x|bx lr|.data|x: .word 7", "main: ldr r0, =x|ldr r0, [r0]|*", 7)]
    [InlineData("main: mov r0, #8|str r0, x|bx lr|.data|x: .word 0", "main: mov r0, #8|ldr r12, =x|str r0, [r12]|*", 8)]
    [InlineData("main: adr r0, x|ldr r0, [r0]|bx lr|.data|x: .word 9", "main: ldr r0, =x|ldr r0, [r0]|*", 9)]
    [InlineData("main: ldr r0, =0x1230A|bx lr|.space 5000", "main: ldr r0, =0x1230A|bx lr|.ltorg|*", 10)]
    [InlineData("main: ldr r0, =0x1230B|mov r1, #0|.rept 1100|nop|.endr|bx lr", "main: ldr r0, =0x1230B|b afterPool1|.ltorg|*", 11)]
    [InlineData("main: mov r0, #3|1: sub r0, r0, #1|bne 1b|bx lr", "main: mov r0, #3|1: subs r0, r0, #1|*", 0)]
    [InlineData("main: mov r0, #11|bl leaf|bx lr" + Leaf, "main: push {r12, lr}|mov r0, #11|bl leaf|pop {r12, pc}|leaf*", 12)]
    public void FixesMendTheProgram(string source, string expected, int status)
    {
        var text = SourceDecoder.FromText("1.asm", source.Replace('|', '\n'));
        var broken = Check(source);
        var mended = TextFixes.Apply(text, broken.Diagnostics, broken.Program.Machine.Dialect).Text;
        var lines = string.Join('|', mended.Split('\n').Select(line => line.Trim()));
        Assert.StartsWith(expected.TrimEnd('*'), lines, StringComparison.Ordinal);
        Assert.Empty(Check(lines).Diagnostics);
        Assert.Equal(status, Check(lines).Run().ExitCode & 0xFF);
    }

    [Theory]
    [InlineData("main: mov ip, #1|add r0, #257|add r0, ip|bx lr")]
    [InlineData("main: ldr r0, [sp]|bl leaf|bx lr" + Leaf)]
    [InlineData("main: bl leaf|cmp r0, #9|blt main|bx lr" + Leaf)]
    public void NoFixIsOfferedThatCouldChangeTheMeaning(string source) => Assert.Null(Assert.Single(Check(source).Diagnostics).Fix);

    [Theory]
    [InlineData("bl inner")]
    [InlineData("cmp r0, r0|bleq inner")]
    [InlineData("adr r1, inner|blx r1")]
    [InlineData("adr r1, inner|mov lr, pc|bx r1")]
    [InlineData("adr r1, inner|mov lr, pc|mov pc, r1")]
    [InlineData("mov lr, pc|ldr pc, =inner")]
    [InlineData("mov lr, pc|b inner")]
    public void EveryKindOfCallIsOnTheCallStack(string call)
    {
        const string Returns = "a: bx lr|b: mov pc, lr|c: push {lr}|pop {pc}|d: push {r4, lr}|cmp r0, r0|ldmeqfd sp!, {r4, pc}|udf";
        var source = $"_start: bl a|bl b|bl c|bl d|{call}|b .|inner: udf|{Returns}".Replace('|', '\n');
        var fault = Running.Fault("arm", source);
        Assert.Equal(2, fault.CallStack.Count);
    }

    [Theory]
    [InlineData("bl spoil", "bx lr")]
    [InlineData("mov lr, pc|b spoil", "mov pc, lr")]
    [InlineData("bl spoil", "push {lr}|cmp r0, r0|popeq {pc}|udf")]
    public void ACheckedRunSeesWhatARoutineDoesNotRestore(string call, string back)
    {
        var source = $"main: push {{r4, lr}}|mov r4, #1|{call}|pop {{r4, pc}}|spoil: mov r4, #2|{back}".Replace('|', '\n');
        Assert.Contains("r4", Running.Fault("arm", source, options: new RunOptions { Checked = true }).Message, StringComparison.Ordinal);
    }

    private static Assembled Check(string source) => Assembled.From("arm", source.Replace('|', '\n'));
}

using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Analysis;

// The plain case of each rule is on its page in docs/rules. In these sources a bar ends a line.
public class FlowTests
{
    private const string Main = "main: save %sp, -96, %sp|", Back = "|ret|restore", Leaf = "|retl|nop";

    [Theory]
    [InlineData("sparc", "f: tst %o0|be no|nop|mov 1, %o0|ba out|no: mov 2, %o0|out: retl|nop", "ASM3001 5")]
    [InlineData("sparc", "f: tst %o0|bge out|neg %o0|out: retl|nop", "ASM3001 2")]
    [InlineData("sparc", Main + "call getchar|mov %o0, %i0" + Back, "ASM3001 2")]
    [InlineData("sparc", Main + "mov 2, %o0|mov 3, %o1|call .mul|mov %o0, %i0" + Back, "ASM3001 4")]
    [InlineData("sparc", Main + "1: inc %l0|cmp %l0, 9|bl 1b|nop" + Back, "ASM3002 2")]
    [InlineData("sparc", ".global f|f: retl|add %i0, 1, %o0", "ASM3002 3")]
    [InlineData("sparc", "main: retl|mov %g5, %o0", "ASM3002 2")]
    [InlineData("sparc", Main + "cmp %i0, 1|call getchar|nop|be 1f|nop|1: nop" + Back, "ASM3005 5")]
    [InlineData("sparc", Main + "mov 4, %o3|call f|nop|mov %o3, %i0" + Back + "|f: mov 1, %o3|retl|neg %o3, %o0", "ASM3005 5")]
    [InlineData("sparc", Main + "mov 4, %l0|call f|nop|mov %l0, %i0" + Back + "|f: mov 1, %l0|retl|neg %l0, %o0", "ASM3008 8")]
    [InlineData("sparc", "main: call getchar|nop" + Leaf, "ASM3006 3")]
    [InlineData("sparc", "f: tst %o0|be 1f|nop|sub %sp, 8, %sp|1: retl|nop", "ASM3007 5")]
    [InlineData("sparc", Main + "call f|nop" + Back + "|f: retl|sub %sp, 8, %sp", "ASM3007 6")]
    [InlineData("sparc", Main + "call f|nop|f: retl|nop", "ASM3009 2")]
    [InlineData("sparc", "_start: mov 4, %g1|ta 0x10", "ASM3009 2")]
    [InlineData("sparc", "f: ba 1f|fcmps %f0, %f1|nop|1: fbe 1b|nop" + Leaf, "ASM3014 4")]
    [InlineData("sparc", Main + "tst %i0|be 1f|nop" + Back + "|1: ret|nop", "ASM3101 7")]
    [InlineData("sparc", "f: ret|inc %o0", "ASM3102 1")]
    [InlineData("sparc", "main: save %sp, 96, %sp" + Back, "ASM3103 1")]
    [InlineData("sparc", "main: set -5004, %g1|save %sp, %g1, %sp" + Back, "ASM3103 2")]
    [InlineData("sparc", ".global f|f: retl|add %o0, 1, %i0", "ASM3104 3")]
    [InlineData("sparc", Main + "set t, %g1|ld [%g1 + %i0], %g1|jmp %g1|nop|a: ret|restore|b: ret|nop|.data|t: .word a, b", "ASM3101 8")]
    [InlineData("wi11", " JSR F| TRAP x25|F TRAP x21| ST R7,S| LD R7,S| RET|S .BLKW #1", "ASM3006 6")]
    [InlineData("wi11", " BRN E|E TRAP x25", "ASM3004 1")]
    [InlineData("anna", "in r1|out r1", "ASM3009 2")]
    [InlineData("sicxe", "P START 0|M JSUB F|H J H|F JSUB G| RSUB|G RSUB| END M", "ASM3006 5")]
    [InlineData("m68000", "START MOVE.B #3,D0| TRAP #15|N DS.L 1", "ASM3009 2")]
    [InlineData("m68000", "START MOVE.W N,D0| SIMHALT| DC.B 1|N DS.B 2", "ASM3012 1")]
    public void OneMistakeGivesOneWarning(string machine, string source, string expected) =>
        Assert.Equal([expected], Findings(machine, source).Select(found => found.Split(':')[0]));

    [Theory]
    [InlineData("sparc", Main + "call getchar|nop|call putchar|mov %o0, %i0" + Back)]
    [InlineData("sparc", Main + "mov 1, %o2|call f|nop|mov %o2, %i0" + Back + "|f: retl|mov 5, %o2")]
    [InlineData("sparc", Main + "mov 1, %o2|call f|nop|mov %o2, %i0" + Back + "|f: retl|mov 5, %o0")]
    [InlineData("sparc", Main + "call f|nop|unimp 12" + Back + "|f: jmp %o7 + 12|nop")]
    [InlineData("sparc", "main: mov %o7, %g1|call putchar|mov %g1, %o7")]
    [InlineData("sparc", Main + "call exit|clr %o0")]
    [InlineData("sparc", "_start: mov 1, %g1|ta 0x10|.word 7")]
    [InlineData("sparc", "_start: ba _start|nop")]
    [InlineData("sparc", "f: mov %sp, %o1|1: deccc %o0|bg 1b|dec 8, %sp|retl|mov %o1, %sp")]
    [InlineData("sparc", "f: or %g0, %g0, %g0|ld [%o0], %g0" + Leaf)]
    [InlineData("sparc", "main: set p, %o0|st %o1, [%o0]|p: ba p2|nop|inc %o0|p2: nop")]
    [InlineData("wi11", " TRAP x33|L BRN A| BRZ A| BRP A|N .FILL #1|A TRAP x25")]
    [InlineData("wi11", " JSR F|A .FILL #5| TRAP x25|F LDR R0,R7,#0| ADD R7,R7,#1| RET")]
    [InlineData("wi11", " TRAP x33| JSR F| TRAP x25|F BRZ E| ADD R0,R0,#1|E RET")]
    [InlineData("m68000", "START MOVE.B #9,D0| TRAP #15|N DS.L 1")]
    [InlineData("m68000", "START PEA 5| BSR F| SIMHALT|F MOVE.L 4(SP),D0| MOVE.L (SP)+,(SP)| RTS")]
    [InlineData("m68000", "START BSR F| SIMHALT|F LINK A6,#-8| PEA 1| UNLK A6| RTS")]
    [InlineData("ram", "READ 1|WRITE 1")]
    public void UnusualButCorrectCodeIsLeftAlone(string machine, string source) => Assert.Empty(Findings(machine, source));

    [Fact]
    public void FlowIsNotJudgedAfterAnError() =>
        Assert.Equal(["ASM0003 2:6"], Findings("sparc", "main: mov %l5, %o0|call nowhere|nop|ret|nop"));

    [Fact]
    public void ADeepChainOfCallsIsFollowedToItsEnd()
    {
        const int Depth = 5000;
        var routines = Enumerable.Range(0, Depth).Select(i => $"f{i}: save %sp, -96, %sp|call f{i + 1}|nop" + Back);
        Assert.Equal([$"ASM3102 {(5 * Depth) + 1}:8"], Findings("sparc", string.Join('|', routines) + $"|f{Depth}: ret|nop"));
    }

    [Fact]
    public void AnalysisCanBeCancelled()
    {
        var program = Assembled.From("sparc", "f: retl\nnop").Program;
        var canceled = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() => ProgramAnalyzer.Analyze(program, new DiagnosticBag(), canceled));
    }

    private static string[] Findings(string machine, string source) => Assembled.From(machine, source.Replace('|', '\n')).Findings;
}

using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

/// <summary>Spellings, warnings and faults that public coursework showed. In these sources a bar ends a line.</summary>
public class CourseworkSourceTests
{
    // The bytes are those of GNU as 2.40, after GNU m4 or cpp where the source needs one.
    [Theory]
    [InlineData("mov %8, %31", "BE100008")]
    [InlineData("ta 0x90", "91D02090")]
    [InlineData(".word 11 %3", "00000002")]
    [InlineData(".asciz \"a\" \"b\", \"\"", "61620000")]
    [InlineData("a:|a: .word a - .", "00000000")]
    [InlineData(".weak w|.global w|.word w + 1", "00000001")]
    [InlineData("define(`a-b', `$1$1').word indir(`a-b', 7)", "0000004D")]
    [InlineData("divert(0)undefine(`incr').word builtin(`indir', `builtin', `incr', 7)", "00000008")]
    [InlineData("#define N 4 /* four */|#define sum l1|mov N, %sum ! N's", "A2102004")]
    [InlineData("#define ADD(a, b) ((a) + \\|(b))|#define GLUE(a, b) a ## b|.word ADD(ADD(1, 2), GLUE(1, 0))", "0000000D")]
    [InlineData("#define S(x) #x|#define a 1|.ascii S(ab), \"a\"; .byte 'a'", "61626161")]
    [InlineData("#define A 2|#if A > 2 && defined(A)|.word 1|#elif !defined B|.word 2|#else|.word 3|#endif", "00000002")]
    [InlineData("x = 5|#define x x + 1|# a remark|.word x|#undef x|#ifdef x|.word 9|#endif", "00000006")]
    public void BytesAreThoseOfGnuTools(string source, string bytes) =>
        Assert.Equal(bytes, Convert.ToHexString(SparcTools.Text(source.Replace('|', '\n'))));

    [Theory]
    [InlineData("sparc", "f: retl|mov %10, %o0", "ASM0010", 2, "did you mean %l0")]
    [InlineData("sparc", "a: nop|a: retl|nop", "ASM0004", 2, "already defined")]
    [InlineData("sparc", "#define F(a) a|.word F(1, 2)", "ASM0001", 2, "takes 1 arguments")]
    [InlineData("sparc", "#define A|#ifdef A", "ASM0001", 2, "no #endif")]
    [InlineData("sparc", "#define BIG 9000|f: retl|mov BIG, %o0", "ASM1001", 3, "9000")]
    [InlineData("sparc", "main: mov 4, %g1|ta 0|mov 1, %g1|ta 0", "ASM3105", 2, "sparc-sunos")]
    [InlineData("sparc-sunos", "main: mov 1, %g1|ta 0x10", "ASM3105", 2, "system call on sparc,")]
    [InlineData("sparc-isem", "start: rd %psr, %o0|ta 0", "ASM3105", 1, "sparc-bare")]
    [InlineData("sparc", "main: mov 1, %o2|retl|add %i2, %o2, %o0", "ASM3002", 3, "still in %o2")]
    [InlineData("sparc", "main: save %sp, -96, %sp|call f|mov 1, %o2|ret|restore|f: retl|neg %i2, %o0", "ASM3002", 7, "still in %o2")]
    public void AMistakeIsNamedOnce(string machine, string source, string id, int line, string words)
    {
        var found = Assert.Single(Problems(machine, source));
        Assert.Equal((id, line), (found.Id, found.Location.Line));
        Assert.Contains(words, found.Message);
    }

    [Theory]
    [InlineData("sparc", "main: save %sp, -96, %sp|mov 1, %i2|call f|mov 2, %o2|ret|restore|f: retl|add %i2, %o2, %o0")]
    [InlineData("sparc", ".global f|main: retl|nop|f: mov %g2, %o0|retl|fnegs %f3, %f0")]
    [InlineData("sparc", "main: tst %o0|te 2|ta 5")]
    [InlineData("sparc-bare", "_start: mov 0x80, %l3|wr %l3, %psr|nop|nop|nop|mov %l3, %g1|ta 0")]
    [InlineData("sparc-bare", ".global handler|_start: ta 0|.word 0|handler: ld [%l1], %g2|1: ba 1b|nop")]
    public void CorrectCodeIsLeftAlone(string machine, string source) => Assert.Empty(Problems(machine, source));

    [Fact]
    public void MacrosThatDoubleEachOtherAreStopped()
    {
        var macros = Enumerable.Range(0, 60).Select(i => $"#define m{i} m{i + 1} m{i + 1}|");
        Assert.Contains("too much text", Assert.Single(Problems("sparc", string.Concat(macros) + "m0")).Message);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    public void ScanfGivenAValueSaysSo(int value)
    {
        var source = $"main: set format, %o0; call scanf; mov {value}, %o1; format: .asciz \"%d\"";
        Assert.Contains("pass the variable's address, not its value", Running.Fault("sparc", source, "1").Message);
    }

    [Fact]
    public void ConstructorsRunThoughNothingIsUndefined() => Assert.Equal(42, Running.Run("sparc", """
        main:   retl; add %g5, %o0, %o0
        setup:  retl; mov 41, %g5
                .section .init_array, "aw"
                .word setup
        """).ExitCode);

    [Fact]
    public void TheClockOnlyGoesForward() => Assert.Equal(3, Running.Run("sparc", """
        main:   save %sp, -104, %sp
                call time; clr %o0; neg %o0, %l0
                call sleep; mov 3, %o0
                call gettimeofday; sub %fp, 8, %o0
                ld [%fp - 8], %l1
                ret; restore %l1, %l0, %o0
        """).ExitCode);

    private static IEnumerable<AssemblyDiagnostic> Problems(string machine, string source) =>
        Assembler.Assemble(machine, source.Replace('|', '\n')).Diagnostics.Where(found => found.Severity != AssemblySeverity.Info);
}

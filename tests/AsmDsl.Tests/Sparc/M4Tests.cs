using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Machines.Shared.M4;
using AsmDsl.Machines.Sparc;
using AsmDsl.Tests.Support;
using AsmDsl.Text;

namespace AsmDsl.Tests.Sparc;

public class M4Tests
{
    private const string Include = "include(macro_defs.m)\n";

    public static TheoryData<string, string> Cases => new()
    {
        { "define(a, b)define(`b', `c')a `a' ``a'' a_ %a", "c a `a' a_ %c" },
        { "define(`f', `$0:$#:$2:$*')changequote([,])define([g], [[$0]:$#:[$2]:[$@]])g( x ,(y,z),)", "g:3:(y,z):[x ],[(y,z)],[]" },
        { "define(`x', 1)x # x\n! x", "1 # x\n! 1" },
        { "changecom(`/*', `*/')define(`x', 1)/* x */ # x changecom /* x */", "/* x */ # 1  /* 1 */" },
        { "eval(1 + 2 * 3 ** 2) eval(-7 / 2) eval(-100 & -8) eval(1 << 31) eval(010 + 0x10 ^ 1) eval(255, 16, 4) eval(0 && 1 / 0) eval(!0 + ~0)",
            "19 -3 -104 -2147483648 25 00ff 0 0" },
        { "ifelse(a, b, 1, c, c, 2, 3) ifelse(a, b, 1, 2) ifelse(a, b, 1)ifelse(note)ifelse(a, b, 1, c, d, 2, 3)", "2 2 3" },
        { "define(`n', `ifelse($1, 0, 1, `eval($1 * n(decr($1)))')')n(10) incr(-1)", "3628800 0" },
        { "len(a b) substr(abcdef, 2) substr(abcdef, 1, 2) index(abc, c) index(abc, x) translit(hello, a-z, A-Z) translit(hello, lo, 1)", "3 cdef bc 2 -1 HELLO he11" },
        { "len index eval define shift", "len index eval define shift" },
        { "divert(2)two divert(1)one divnum divert(-1)lost divert`'zero undivert(2)dnl gone\nend ", "zero two end one 1 " },
        { "define(`x', 1)pushdef(`x', 2)x popdef(`x')x undefine(`x')x ifdef(`x', yes, no)", "2 1 x no" },
        { "define(`d', defn(`define'))d(`y', `z')y defn(`y') shift(a, b, c)", "z z b,c" },
        { "m4wrap(`last')first sinclude(nothing.m)", "first last" },
        { "define(`p', `de')p()fine(`q', 5)q kept m4exit dropped", "5 kept " },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void TextExpands(string source, string expected) => Assert.Equal(expected, Expand(source));

    [OracleTheory("m4")]
    [MemberData(nameof(Cases))]
    public void GnuM4Agrees(string source, string expected) => Assert.Equal(expected, GnuM4(source));

    [OracleFact("m4")]
    public void TheMacroFileWorksInGnuM4Too()
    {
        const string Source = Include + """
            begin_struct(p)
            field(a, 1, 3)
            field(b, 4)
            end_struct(p)
            local_var
            var(x, align_of_p, size_of_p)
            cdef(n_r, l0, `a count')
            begin_fn(f)
            cmul(%o0, 603, %g1, %o1)
            end_fn(f, %o1, arg_d(2), %o0)
            """;
        Assert.Equal(GnuM4(Source), Expand(Source));
    }

    [Theory]
    [InlineData("\n  define(`x, 1)", "ASM0001 2:10")]
    [InlineData("define(a, (b)\nnop", "ASM0001 1:1")]
    [InlineData(" .word eval(1 / 0)", "ASM0005 1:8")]
    [InlineData("include(absent.m)\nbegin_main", "ASM0006 1:1")]
    [InlineData("define(`x', `x')\nx", "ASM0007 2:1")]
    [InlineData("define(`x', `len(x')\nx", "ASM0007 2:1")]
    [InlineData("define(`x', `x($1$1)')x(a)", "ASM0007 1:23")]
    [InlineData("syscmd(ls)", "ASM0001 1:1")]
    [InlineData("errprint(`note')", "ASM0010 1:1")]
    [InlineData("define(`r', `l0')\n.data\n.byte 1,  300", "ASM1001 3:11")]
    [InlineData(Include + "cmul(%o0, 3, %o0, %o1)", "ASM0001 2:1")]
    public void AMistakeIsReportedOnce(string source, string finding) =>
        Assert.Equal([finding], Assemble(source).Diagnostics.Select(found => $"{found.Id} {found.Location.Line}:{found.Location.Column}"));

    [Fact]
    public void AMistakeInAnExpansionIsReportedAtTheCallWithTheExpansion()
    {
        var found = Assert.Single(Assemble("define(`put', `.byte $1')\n\n  put(100 * 3)\n").Diagnostics);
        Assert.Equal((3, 3), (found.Location.Line, found.Location.Column));
        Assert.Contains("expands to: .byte 100 * 3", found.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void FramesAndStructuresAreLaidOut()
    {
        var symbols = Assemble(Include + """
            begin_struct(item)
            field(name, 1, 21)
            field(count, 4)
            field(flag, 1)
            end_struct(item)
            size = size_of_item
            local_var
            var(c, 1)
            var(one, align_of_item, size_of_item)
            var(h, 2)
            """).Image!.Symbols;
        Assert.Equal([0, 24, 28, 32, -1, -36, -38], "item_name item_count item_flag size c one h".Split(' ').Select(name => symbols[name]));
    }

    [Fact]
    public void CmulMultiplies()
    {
        int[] factors = [.. Enumerable.Range(0, 70), 100, 603, 0x55555555, 0x7FFFFFFF, 0x40000000, 1_000_003];
        var source = string.Concat(factors.Select(n => $"a{n}: cmul(%o0, {n}, %g1, %o0)\nretl; nop\nb{n}: cmul(%o1, {n}, %g1, %o0)\nretl; nop\n"));
        var machine = new Simulator(Assemble(Include + source).Image!);
        Assert.All(factors, n => Assert.Equal((-77 * n, 91 * n), (machine.Call<int>($"a{n}", -77), machine.Call<int>($"b{n}", 5, 91))));
    }

    private static AssemblyResult Assemble(string source) => Assembler.Assemble("sparc-sunos", AssemblySource.FromText("a.m", source));

    private static string Expand(string source)
    {
        var diagnostics = new DiagnosticBag();
        var text = M4Processor.Run(new SourceText("a.m", source), (name, _) => SparcIncludes.Find(name), diagnostics, default).Text;
        Assert.Empty(diagnostics.Sorted());
        return text;
    }

    private static string GnuM4(string source)
    {
        using var workspace = new Workspace();
        workspace.Write("a.m", source);
        workspace.Write("macro_defs.m", SparcIncludes.Find("macro_defs.m")!.Text);
        return Encoding.UTF8.GetString(workspace.Check("m4", "a.m"));
    }
}

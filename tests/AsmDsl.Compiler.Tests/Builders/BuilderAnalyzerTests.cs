using System.Globalization;
using System.Text.RegularExpressions;
using AsmDsl.Analyzers.Builders;
using AsmDsl.Tests.Support;
using CsCheck;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;

namespace AsmDsl.Compiler.Tests.Builders;

public class BuilderAnalyzerTests
{
    private const string Anywhere = """
        using System.Threading.Tasks;
        class C
        {
            static readonly ProgramImage Field = new SparcBuilder().Mov({|ASM1001:5000|}, O0).Build();
            SparcBuilder own = new();
            ProgramImage Property => new SparcBuilder().{|ASM2001:Retl|}().Build();
            Func<ProgramImage> Lambda() => () => new SparcBuilder().{|ASM2001:Retl|}().Build();
            void OfAField() => own.Mov({|ASM1001:5000|}, O0);
            void PassedIn(SparcBuilder a, SparcRegister r) => a.Add(r, {|ASM1001:5000|}, r).{|ASM2001:Retl|}().Word(1);
            long Statements(string text)
            {
                ArgumentNullException.ThrowIfNull(text);
                if (text == "") throw new Exception();
                SparcBuilder a = new();
                for (var i = 4090; i < 4100; i++) a.Inc({|ASM1001:i|}, O0);
                a.{|ASM2001:Retl|}();
                return new SparcSimulator(a.Build()).Steps;
            }
            async Task Nested(bool flag, int[] all)
            {
                if (flag) return;
                foreach (var x in all)
                {
                    try { await Task.FromResult(new SparcBuilder().Mov(x, O0).{|ASM2001:Retl|}().Build().Symbols); }
                    catch { var b = new SparcBuilder(); b.Ba({|ASM0003:"gone"|}).Nop(); b.Build(); }
                }
                void Local(SparcBuilder a) => a.Mov({|ASM1001:5000|}, O0);
                Local(new SparcBuilder());
            }
        }
        """;

    private const string Unknowable = """
        class C
        {
            SparcBuilder kept;
            static int[] table = [5000];
            static readonly int[] Shared = [5000];
            void Finish(SparcBuilder a) => a.Nop().Label("end");
            void Change(ref int n) => n = 1;
            object Value(int n) => new SparcBuilder().Retl().Add(O0, n, O0).Build();
            object Length(int n) => new SparcBuilder().Retl().Set(n, O0).Build();
            object Name(string name) => new SparcBuilder().Label(name).Ba("f").Nop().Build();
            object Space(int n) => new Wi11Builder().Orig(0x31FE).Blkw(n).Ld(Wi11Register.R0, "x").Label("x").Nop().Ld(Wi11Register.R0, 0x3300).Build();
            object Origin(int n) => new Wi11Builder().Orig(n).Ld(Wi11Register.R0, 0x3300).Build();
            object Id(string id) => new AsmDsl.Anna.AnnaBuilder(id).Mul(default, default, default).Build();
            object Returned() => new SparcBuilder().Ba("end").Nop().Retl();
            object Passed() { var a = new SparcBuilder().Ba("end"); Finish(a); return a.Build(); }
            object Stored() { var a = new SparcBuilder(); kept = a; a.Ba("end"); Finish(kept); return a.Build(); }
            object Captured() { var a = new SparcBuilder(); Action fill = () => a.Nop(); GC.KeepAlive(fill); a.Retl(); fill.DynamicInvoke(); return a.Build(); }
            object Conditional(bool b) { var a = new SparcBuilder().Retl(); if (b) a.Nop().Label("x"); else a.Clr(O0).Label("x"); return a.Build(); }
            object Chosen(bool b) { var a = new SparcBuilder().Retl(); return (b ? a.Nop() : a.Clr(O0)).Build(); }
            object Looped(int[] all) { var a = new SparcBuilder().Retl(); foreach (var x in all) a.Mov(x, O0); return a.Build(); }
            void Guarded(SparcBuilder a, Func<int, bool> fits) { if (fits(5000)) a.Mov(5000, O0); if (!fits(5000)) return; a.Mov(5000, O0); }
            void Reassigned(SparcBuilder a, bool b) { var n = 5000; if (b) n = 1; a.Mov(n, O0); n = 5000; Change(ref n); a.Mov(n, O0); }
            void Aliased(SparcBuilder a) { var n = 5000; ref var m = ref n; m = 1; a.Mov(n, O0); }
            void Later(SparcBuilder a, Action<Action> keep, Action run) { var n = 0; keep(() => n = 1); n = 5000; run(); a.Mov(n, O0); }
            void Parsed(SparcBuilder a, string s) { var n = 5000; int.TryParse(s, out n); a.Mov(n, O0); }
            void Arrays(SparcBuilder a, int i) { int[] x = [5000], y = [5000]; Array.Clear(x); y[i] = 0; a.Mov(x[0], O0).Mov(y[0], O0).Mov(table[0], O0).Mov(Shared[0], O0); }
            void Tuple(SparcBuilder a) { var t = (5000, 1); t.Item1 = 1; a.Mov(t.Item1, O0); }
            void Broken(SparcBuilder a, Func<bool> stop) { var n = 0; for (; n < 5000; n++) if (stop()) break; a.Mov(n, O0); }
            void Jumped(SparcBuilder a) { var n = 5000; goto set; use: a.Mov(n, O0); return; set: n = 1; goto use; }
            void NeverRuns(SparcBuilder a) { var n = 5000; if (n < 4096) a.Mov(n, O0); else a.Set(n, O0); }
            void Fragment(SparcBuilder a) { a.Org(0).Ba("elsewhere"); a.Retl(); }
            void Started(Wi11Builder a) => a.Orig(0x3000).Ld(Wi11Register.R0, 0x3010);
            void Endless(SparcBuilder a) { for (long i = 0; ; i++) a.Nop(); }
            static void Recursive(SparcBuilder a, int n) { if (n > 0) { Recursive(a, n - 1); Recursive(a, n - 2); } }
            static void Deep(SparcBuilder a) { Deep(a); Deep(a); }
        }
        """;

    [Fact]
    public Task EachRuleIsReportedOnItsToken() => Verify("""
        class C
        {
            const int Page = 4096;
            object Range() => new SparcBuilder().Retl().Add(O0, {|ASM1001:Page|}, O0).Build();
            object Offset() => new SparcBuilder().Retl().Ld({|ASM1001:Fp - 5000|}, O0).Build();
            object Lacking() => new AsmDsl.Anna.AnnaBuilder("anna").{|ASM0002:Mul|}(default, default, default).Build();
            object Undefined() => new SparcBuilder().Forward(out var never).Ba({|ASM0003:never|}).Nop().Build();
            object Twice() => new SparcBuilder().Label("f").Nop().Label({|ASM0004:"f"|}).Build();
            object Paged() => new Wi11Builder().Orig(0x3000).Ld(Wi11Register.R0, {|ASM1002:"Far"|}).Trap(0x25).Blkw(510).Label("Far").Fill(1).Build();
            object Far() => new SparcBuilder().Ba({|ASM1003:"far"|}).Nop().Skip(1 << 23).Label("far").Retl().Nop().Build();
            object Unfilled() => new SparcBuilder().Add(O0, 1, O0).{|ASM2001:Retl|}().Build();
            object Fillable() => new SparcBuilder().Add(O0, 1, O0).{|ASM2002:Retl|}().Nop().Build();
            object Split() => new SparcBuilder().Retl().{|ASM2003:Set|}(0x12345678, O0).Build();
            object Transfer() => new SparcBuilder().Label("f").Be("f").{|ASM2004:Retl|}().Nop().Build();
        }
        """);

    [Fact]
    public Task ChainsAreFoundAnywhere() => Verify(Anywhere);

    [Fact]
    public Task WhatCannotBeKnownIsNotReported() => Verify(Unknowable);

    [Fact]
    public Task AHelpersMistakeIsItsOwnOrItsCallers() => Verify("""
        static class C
        {
            static SparcBuilder Wrong(this SparcBuilder a) => a.Mov({|ASM1001:5000|}, O0);
            static SparcBuilder Load(this SparcBuilder a, int n) => a.Mov(n, O0);
            static SparcBuilder Large(this SparcBuilder a) => a.{|ASM1001:Load|}(6000);
            static SparcBuilder Leave(this SparcBuilder a) => a.Retl();
            static object Use() => new SparcBuilder().Wrong().Wrong().Load(1).{|ASM1001:Load|}(7000).Large().Leave().Nop().{|ASM2001:Leave|}().Build();
        }
        """);

    [Fact]
    public Task DefineAndItsHelpersEachReportTheirOwnErrors() => Verify("""
        [AsmProgram]
        partial class P
        {
            static void Define(SparcBuilder a)
            {
                a.Mov({|ASM1001:5000|}, O0).Ba({|ASM0003:"nowhere"|}).Nop();
                Wrong(a);
                {|ASM1001:Load|}(a, 8000);
                a.{|ASM2001:Retl|}();
            }

            static void Wrong(SparcBuilder a) => a.Mov({|ASM1001:6000|}, O0);

            static void Load(SparcBuilder a, int n) => a.Mov(n, O0);

            static void Unused(SparcBuilder a) => a.Mov({|ASM1001:7000|}, O0);
        }
        """);

    [Fact]
    public Task WhatCannotBeEvaluatedIsReportedInsideDefine() => Verify("""
        [AsmProgram] partial class Here { static void Define(SparcBuilder a) => a.Word({|ASM4101:Environment.ProcessId|}); }
        [AsmProgram] partial class Unused { static void Define(SparcBuilder a) => _ = {|ASM4101:Environment.ProcessId|}; }
        [AsmProgram] partial class HalfTyped { static void Define(SparcBuilder a) => a.Word({|CS0103:cou|}); }
        [AsmProgram]
        partial class InHelper
        {
            static int Id() => Environment.ProcessId;
            static void {|ASM4101:Define|}(SparcBuilder a) => a.Word(Id());
        }
        """);

    [Fact]
    public Task ADefineThatRunsOnFirstUseIsCheckedAsFarAsItCanBe() => Verify("""
        [AsmProgram(AssembleOnFirstUse = true)]
        partial class Known { static void Define(SparcBuilder a) => a.Ba({|ASM0003:"nowhere"|}).Nop(); }
        [AsmProgram(AssembleOnFirstUse = true)]
        partial class Unknown { static void Define(SparcBuilder a) => a.Word(Environment.ProcessId).Mov({|ASM1001:5000|}, O0); }
        """);

    [Fact]
    public Task FlowIsCheckedOnlyInAProgramThatIsAllKnown() => Verify("""
        class C
        {
            object Known() => new SparcBuilder().Label("f").Add(O0, 1, O0).{|ASM2002:Retl|}().Nop().Build();
            object Unknown(SparcRegister r) => new SparcBuilder().Label("f").Add(O0, 1, r).Retl().Nop().Build();
        }
        """);

    [Fact]
    public async Task TheRoutinesOfADefinedClassAreKnownToAnalysis()
    {
        var compilation = BuilderProject.Compile("""
            using static AsmDsl.Wi11.Wi11Register;
            [AsmProgram]
            partial class Right
            {
                [Routine] [return: InRegister("R2")] public partial short Twice([InRegister("R1")] short n);
                static void Define(Wi11Builder a) => a.Label(nameof(Twice)).Add(R2, R1, R1).Ret();
            }
            [AsmProgram]
            partial class Wrong
            {
                [Routine] public partial int SumUp(int n);
                static void Define(SparcBuilder a) => a.Label("first").Retl().Label("sum_up").Inc(O0).Label("last").Retl().Nop();
                static object Flow() => new SparcBuilder().Label("main").Retl().Mov(G5, O0).Build();
            }
            """);

        var found = await compilation.WithAnalyzers([new BuilderAnalyzer()]).GetAnalyzerDiagnosticsAsync();
        Assert.Equal(["ASM2001 12", "ASM3002 13"], found.Select(each => $"{each.Id} {each.Location.GetLineSpan().StartLinePosition.Line + 1}").Order());
    }

    [Fact]
    public Task LiteralsAreCheckedInsideAndNeverFailABuild()
    {
        var test = new CSharpAnalyzerTest<BuilderAnalyzer, DefaultVerifier>().With(""""
            class C
            {
                const string Text = "retl\n bad";
                object Escaped() => Assembler.Assemble("sparc", "f:\x20retl ! \"\u00e9\U0001F600\n\tadd %o0, {|#0:4096|}, %o0\n");
                object Verbatim() => Assembler.Assemble(source: @".ascii ""abcd""
                    {|#1:retl|}", machine: "sparc");
                object Raw() => Assembler.Assemble("sparc", """
                    f:  nop

                        ba {|#2:nowhere|}
                        nop
                    """);
                object OneLine() => Assembler.Assemble("wi11", """ ADD R0,R0,{|#3:#16|}""");
                object Elsewhere() => Assembler.Assemble("sparc", {|#4:Text|});
                object Unknown(string s) => Assembler.Assemble("sparc", s + "bad");
            }
            """");
        string[] ids = ["ASM1001", "ASM2001", "ASM0003", "ASM1001", "ASM0002"];
        test.ExpectedDiagnostics.AddRange(ids.Select((id, i) => new DiagnosticResult(id, DiagnosticSeverity.Info).WithLocation(i)));
        return test.RunAsync();
    }

    [Fact]
    public void CodeThatIsBeingTypedNeverCrashesTheAnalyzer()
    {
        var tokens = Regex.Split(Regex.Replace(Anywhere + Unknowable.Replace("class C", "class D", StringComparison.Ordinal), @"\{\|\w+:|\|\}", string.Empty), @"(\W)");
        var index = Gen.Int[0, tokens.Length - 1];
        Gen.Select(index, index).Array[40].Check(4, edits =>
        {
            var damaged = tokens.ToArray();
            Array.ForEach(edits, edit =>
                damaged[edit.Item1] = damaged[edit.Item1] is "{" or "}" or "\"" ? damaged[edit.Item1] : tokens[edit.Item2].Trim('{', '}', '"'));
            var found = BuilderProject.Compile(string.Concat(damaged)).WithAnalyzers([new BuilderAnalyzer()]).GetAnalyzerDiagnosticsAsync().GetAwaiter().GetResult();
            var crash = found.FirstOrDefault(diagnostic => diagnostic.Id == "AD0001");
            Assert.True(crash is null, crash?.GetMessage(CultureInfo.InvariantCulture));
        });
    }

    private static Task Verify(string source) => new CSharpAnalyzerTest<BuilderAnalyzer, DefaultVerifier>().With(source).RunAsync();
}

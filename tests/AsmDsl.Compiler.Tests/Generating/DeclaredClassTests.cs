using System.Globalization;
using AsmDsl.Analyzers.Builders;
using AsmDsl.Compiler.Tests.Support;
using Microsoft.CodeAnalysis.Diagnostics;
using static AsmDsl.Compiler.Tests.Support.Snippets;

namespace AsmDsl.Compiler.Tests.Generating;

public class DeclaredClassTests
{
    private const string Plain = "add_one: retl\n add %o0, 1, %o0\nfirst: retl\n ld [%o0], %o0\n.data\nword_count: .word 9, 8\nname: .asciz \"abc\"\n";
    private const string Bound = "[AsmProgram(\"p.s\", Machine = \"sparc\")] partial class P";

    [Fact]
    public void DeclaredRoutinesAreKnownToAnalysis()
    {
        var project = new TestProject().File("p.s", "first: retl\nsum_up: inc %o0\nlast: retl\n nop\n");
        Assert.DoesNotContain("ASM2001 p.s:1:8", project.CSharp(Bound + " { }").Findings());
        Assert.Equal(["ASM2001 p.s:1:8"], project.CSharp(Bound + " { [Routine] public partial int SumUp(int n); }").Findings());
        Assert.DoesNotContain("ASM2001 p.s:1:8", project.CSharp(Bound + " { }").Findings());
    }

    [Fact]
    public async Task TheRoutinesOfADefinedClassAreKnownOnceTheyHaveBodies()
    {
        var generated = new TestProject().CSharp("""
            [AsmProgram]
            partial class P
            {
                [Routine] public partial int SumUp(int n);
                static void Define(AsmDsl.Sparc.SparcBuilder a) => a.Label("first").Retl().Label("sum_up").Inc(AsmDsl.Sparc.SparcRegister.O0).Retl().Nop();
            }
            """).Generate();

        Assert.Contains(await generated.WithAnalyzers([new BuilderAnalyzer()]).GetAnalyzerDiagnosticsAsync(), found => found.Id == "ASM2001");
    }

    [Fact]
    public void ADeclaredArgumentIsNotUnset()
    {
        var project = new TestProject().File("p.s", "next: retl\n add %l3, 1, %o0\n").CSharp(Bound + """
            { [Routine] public partial int Next([InRegister("%l3")] int n); }
            [AsmProgram("p.s", Machine = "sparc")] partial class SameFile { }
            """);
        Assert.Empty(project.Findings());
        Assert.Equal(["ASM3002 p.s:2:2"], project.CSharp(Bound + " { [Routine] public partial int Next(int n); }").Findings());
    }

    [Fact]
    public void MembersFindTheirLabels()
    {
        var project = new TestProject().File("lab/p.s", Plain).CSharp(Bound + """
            {
                [Routine] public partial int AddOne(int @checked = 4);
                [Routine("first")] internal partial int Head(params ReadOnlySpan<int> values);
                [Routine("add_one")] [return: InRegister("%o3")] public partial int Third([InRegister("%o3")] int n);
                [Routine("add_one")] partial void Quiet(string? text);
                [AsmData] public partial int WordCount { get; init; }
                [AsmData("word_count", Length = 2)] public partial DataView<uint> Words { get; }
                [AsmData] public partial string Name { get; }
            }
            """);

        var result = project.Run("""var p = new P { WordCount = 3 }; return $"{p.AddOne()} {p.Head(6, 7)} {p.Third(20)} {string.Join(',', p.Words)} {p.Name}";""");

        Assert.Equal("5 6 20 3,8 abc", result);
    }

    [Fact]
    public void ClassesMayBeNestedAndGenericAndHaveConstructors()
    {
        var project = new TestProject().File("p.s", Plain).CSharp($$"""
            namespace App.@event;
            partial record struct PImage<T>
            {
                {{Bound.Replace("partial", "internal sealed partial")}}<U> : AsmDsl.Sparc.SparcSimulator, IDisposable
                {
                    public P() : this(new RunOptions { StepLimit = 5 }) => Count = 1;
                    [AsmData("word_count")] public partial int Count { get; private set; }
                    public void Dispose() { }
                }
            }
            """);

        Assert.Equal(1, project.Evaluate("new App.@event.PImage<int>.P<string>().Count"));
    }

    [Fact]
    public void AnAnnotatedFileBringsItsMachineAndMembers()
    {
        var project = new TestProject().File("a.asm", Adder("2") + "! @routine int Same(int n)\nsame: retl\n nop\n").CSharp("""
            namespace App;
            [AsmProgram("a.asm")] partial class AProgram { [Routine] public partial short Same(short n); }
            """);

        Assert.Equal((short)5, project.Evaluate("new AProgram().Same((short)new AProgram().Add(3))"));
    }

    [Fact]
    public void ObjectFilesAreLinkedWithSource()
    {
        // LD R0 from the next word but one, RET, and the word 42.
        var project = new TestProject()
            .File("lib.obj", "HLib   30000003\nT30002002\nT3001D000\nT3002002A\nE3000\n")
            .File("main.asm", "Main .ORIG x3100\nGet JMP x3000\n .END\n")
            .CSharp("""
                [AsmProgram("main.asm", "lib.obj", Machine = "wi11")]
                partial class P { [Routine] [return: InRegister("R0")] public partial short Get(); }
                """);

        Assert.Equal((short)42, project.Evaluate("new P().Get()"));
    }

    [Fact]
    public void DefineMayChooseAnotherMachineOfItsFamily()
    {
        var project = new TestProject().CSharp("""
            using AsmDsl.Sparc;
            [AsmProgram(Machine = "sparc-isem")]
            partial class P
            {
                [Routine] public partial int Nine();
                static void Define(SparcBuilder a) => a.Label("nine").Retl().Mov(9, SparcRegister.O0);
            }
            """);

        Assert.Equal("sparc-isem 9", project.Evaluate("$\"{new P().Image.Machine} {new P().Nine()}\""));
    }

    [Fact]
    public void BoundFilesAreAnalysedOnce()
    {
        var project = new TestProject().File("p.s", "f: add %o0, 4096, %o0\n retl\n").CSharp($"{Bound} {{ }} {Bound}2 {{ }}");

        Assert.Equal(["ASM1001 p.s:1:13", "ASM2001 p.s:2:2"], project.Findings());
    }

    [Theory]
    [InlineData("[AsmProgram(^\"q.s\", Machine = \"sparc\")] partial class P { [Routine] public partial int F(); }", "ASM4007", "<AdditionalFiles Include=\"q.s\" />")]
    [InlineData("[AsmProgram(\"p.s\", ^\"twin.s\", Machine = \"sparc\")] partial class P { }", "ASM4007", "could be")]
    [InlineData("[AsmProgram(\"p.s\", Machine = ^\"vax\")] partial class P { [Routine] public partial int F(); }", "ASM4002", "no machine 'vax'")]
    [InlineData("[AsmProgram(\"p.s\")] partial class ^P { }", "ASM4002", "say which machine")]
    [InlineData("[AsmProgram] partial class ^P { [Routine] public partial int F(); }", "ASM4006", "has no program")]
    [InlineData("[AsmProgram] partial class P { void ^Define(AsmDsl.Sparc.SparcBuilder a) { } }", "ASM4006", "static void Define")]
    [InlineData("[AsmProgram(Machine = ^\"wi11\")] partial class P { static void Define(AsmDsl.Sparc.SparcBuilder a) { } }", "ASM4002", "Wi11Builder")]
    [InlineData("[AsmProgram] partial class P { static void Define(AsmDsl.Sparc.SparcBuilder a) => a.Ba(^\"away\").Nop(); }", "ASM0003", "'away'")]
    [InlineData("[AsmProgram(\"p.s\", Machine = \"sparc\")] class ^P { }", "ASM4006", "'P' must be partial")]
    [InlineData("class Outer { [AsmProgram(\"p.s\", Machine = \"sparc\")] partial class ^P { } }", "ASM4006", "'Outer' must be partial")]
    [InlineData("[AsmProgram(\"p.s\", Machine = \"sparc\")] static partial class ^P { }", "ASM4006", "static")]
    [InlineData("[AsmProgram(\"p.s\", Machine = \"sparc\")] partial class ^P : Exception { }", "ASM4006", "'Exception'")]
    [InlineData("[AsmProgram(\"p.s\", AssembleOnFirstUse = ^true, Machine = \"sparc\")] partial class P { }", "ASM4006", "remove AssembleOnFirstUse")]
    [InlineData("class P { [Routine] public void ^F() { } }", "ASM4006", "put [AsmProgram]")]
    [InlineData(Bound + " { static void ^Define(AsmDsl.Sparc.SparcBuilder a) { } }", "ASM4006", "keep one")]
    [InlineData(Bound + " { [Routine] public partial int ^AddTwo(int n); }", "ASM4003", "no label 'AddTwo'")]
    [InlineData(Bound + " { [Routine(\"frist\")] public partial int ^F(); }", "ASM4003", "did you mean 'first'")]
    [InlineData(Bound + " { [Routine] public int ^First() => 0; }", "ASM4006", "must be a partial method")]
    [InlineData(Bound + " { [Routine] public static partial int ^First(); }", "ASM4006", "static")]
    [InlineData(Bound + " { [Routine] public partial int First(out int ^n); }", "ASM4006", "Span<T>")]
    [InlineData(Bound + " { [Routine] public partial int First(int[] ^n); }", "ASM4004", "Span<T>")]
    [InlineData(Bound + " { [Routine] public partial ^decimal First(); }", "ASM4004", "'decimal'")]
    [InlineData(Bound + " { [Routine] public partial int First([InRegister(\"X1\")] int ^n); }", "ASM4004", "no register 'X1'")]
    [InlineData(Bound + " { [AsmData] public partial DataView<int> ^Name { get; } }", "ASM4006", "Length")]
    [InlineData(Bound + " { [AsmData] public partial string ^Name { get; set; } }", "ASM4006", "setter")]
    [InlineData(Bound + " { [AsmData] public partial object ^Name { get; } }", "ASM4004", "'object'")]
    public void EachMistakeGivesOneDiagnostic(string marked, string id, string words)
    {
        var project = new TestProject().File("p.s", Plain).File("a/twin.s", string.Empty).File("b/twin.s", string.Empty).CSharp(marked.Replace("^", string.Empty));

        var found = Assert.Single(project.Build());

        Assert.Equal((id, marked.IndexOf('^')), (found.Id, found.Location.SourceSpan.Start));
        Assert.Contains(words, found.GetMessage(CultureInfo.InvariantCulture));
    }
}

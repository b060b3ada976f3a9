using AsmDsl.Compiler.Tests.Support;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Compiler.Tests.Generating;

/// <summary>Classes whose <c>Define</c> runs as ordinary C#.</summary>
public class FirstUseTests
{
    private const string Usings = "using AsmDsl.Sparc; using static AsmDsl.Sparc.SparcFunctions; using static AsmDsl.Sparc.SparcRegister;\n";
    private const string FirstUse = "[AsmProgram(AssembleOnFirstUse = true)]";

    [Theory]
    [InlineData("Sparc", "sparc-isem", """a.Forward(out var t).Label("f").Sethi(Hi(t), O1).Retl().Ld(O1 + Lo(t), O0).Data().Label(t); for (var n = 0; n < 9; n++) a.Word(n * n);""")]
    [InlineData("Wi11", null, """a.Orig(0x3000).Label(out var top).Ld(AsmDsl.Wi11.Wi11Register.R0, "x").Trap(0x25).Label("x").Fill(top);""")]
    [InlineData("Mips", null, """a.Data().Label("text").Asciiz($"n = {1 << 4}").Word(-1);""")]
    [InlineData("M68000", null, """a.Label("f").Nop().Rts().DcW(1, 2, 3);""")]
    public void BothWaysGiveTheSameBytes(string family, string? machine, string statements)
    {
        var id = machine is null ? "null" : $"\"{machine}\"";
        var define = $"static void Define(AsmDsl.{family}.{family}Builder a) {{ {statements} }}";
        var project = new TestProject().CSharp(Usings + $$"""
            [AsmProgram(Machine = {{id}})] partial class Early { {{define}} }
            [AsmProgram(Machine = {{id}}, AssembleOnFirstUse = true)] partial class Late { {{define}} }
            """);

        var images = (ProgramImage[])project.Evaluate("new[] { new Early().Image, new Late().Image }")!;

        Assert.NotEmpty(images[0].Segments.SelectMany(segment => segment.GetUnits()));
        Assert.Equal(Describe(images[0]), Describe(images[1]));
    }

    [Fact]
    public void DefineMayUseAnyCSharpAndTheMembersStayTyped()
    {
        var project = new TestProject().CSharp(Usings + FirstUse + """
            partial class P<T>
            {
                public static readonly P<T> Shared = new();
                public static int Runs;

                [Routine] public partial int AddOne(int Deferred);
                [AsmData] public partial int ProcessId { get; set; }
                [AsmData("process_id", Length = 2)] public partial DataView<int> Both { get; }

                static void Define(SparcBuilder a)
                {
                    Runs++;
                    a.Label("add_one").Retl().Inc(O0).Data().Label("process_id").Word(Environment.ProcessId, 7);
                }
            }
            """);

        var result = project.Run("""
            var changed = new P<int> { ProcessId = 1 };
            return $"{changed.AddOne(4)} {string.Join(',', changed.Both)} {P<int>.Shared.ProcessId} {P<int>.Runs}";
            """);

        Assert.Equal($"5 1,7 {Environment.ProcessId} 1", result);
    }

    [Fact]
    public void MacrosMayComeFromAnotherAssembly()
    {
        var project = new TestProject()
            .Reference(MetadataReference.CreateFromFile(typeof(SharedMacros).Assembly.Location))
            .CSharp(Usings + FirstUse + """
                partial class P
                {
                    [Routine] public partial int Twice(int n);
                    static void Define(SparcBuilder a) => AsmDsl.Compiler.Tests.Support.SharedMacros.ReturnDoubled(a.Label("twice"));
                }
                """);

        Assert.Equal(42, project.Evaluate("new P().Twice(21)"));
    }

    [Fact]
    public void TheConstructorThrowsTheErrorsThatCouldNotBeForeseen()
    {
        var project = new TestProject().CSharp(
            Usings + FirstUse + "partial class P { static void Define(SparcBuilder a) => a.Mov(5000 + Environment.ExitCode, O0); }");

        var error = Assert.Throws<AssemblyException>(() => project.Evaluate("new P()"));

        Assert.Contains("Code.cs(2,1): error ASM1001", error.Message);
    }

    [Fact]
    public void AMissingLabelIsReportedWhenItsMemberIsUsed()
    {
        var project = new TestProject().CSharp(Usings + FirstUse + """
            partial class P { [Routine("frist")] public partial void F(); static void Define(SparcBuilder a) => a.Label("first").Retl().Nop(); }
            """);

        var error = Assert.Throws<InvalidOperationException>(() => project.Run("new P().F(); return 0;"));

        Assert.Contains("no label 'frist'; did you mean 'first'", error.Message);
    }

    [Fact]
    public void SignaturesAreStillCheckedAtBuildTime()
    {
        var project = new TestProject().CSharp(FirstUse + """
            partial class P { [Routine] public partial void F(short n); static void Define(AsmDsl.Wi11.Wi11Builder a) => a.Label("F").Ret(); }
            """);

        Assert.Equal("ASM4004", Assert.Single(project.Build()).Id);
    }

    [Fact]
    public void CoverageFindsAProgramThatWasNeverUsed()
    {
        var project = new TestProject().CSharp(Usings + FirstUse + """partial class P { static void Define(SparcBuilder a) => a.Label("f").Retl().Nop(); }""");

        var assembly = (System.Reflection.Assembly)project.Evaluate("typeof(P).Assembly")!;

        Assert.Contains("f", Assert.Single(GeneratedImages.In(assembly)).Symbols);
    }

    private static string[] Describe(ProgramImage image) =>
    [
        $"{image.Machine} {image.Entry}",
        .. image.Symbols.Select(symbol => symbol.ToString()),
        .. image.Segments.Select(segment => $"{segment.Name} {segment.Address}: {string.Join(' ', segment.GetUnits())}"),
    ];
}

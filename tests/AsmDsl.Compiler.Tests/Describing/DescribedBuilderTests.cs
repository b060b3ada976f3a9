using System.Globalization;
using AsmDsl.Compiler.Tests.Support;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Compiler.Tests.Describing;

/// <summary>The builder of a described machine: at run time, at build time and in the analyzers.</summary>
public class DescribedBuilderTests
{
    // Each body stands beside its words, which follow from the description's bit patterns.
    private static readonly (string Body, long[] Words)[] Programs =
    [
        ("a.Li(R1, -2).Clr(Lr).Halt();", [0x12FE, 0x1E00, 1]),
        ("a.Add(R1, R2).Add(R1, Register(R2)).Add(R0, Indirect(Sp));", [0x2202, 0x2202, 0x200E]),
        ("a.Add(R0, Immediate(300)).Add(R0, Indexed(-1, R3));", [0x2010, 300, 0x201B, 0xFFFF]),
        ("a.Out(R1).Out(R1, twice: true);", [0x5200, 0x5201]),
        ("a.Forward(out var end).Label(out var top).Bnz(end).Nop().Bnz(top).Label(end).Nop();", [0x4002, 0, 0x40FD, 0]),
        ("""a.Ld(R2, "x").Halt().Label("x").Word(7, new AsmLabel("x") + 1);""", [0x3402, 1, 7, 3]),
        ("a.Word(1, 2, 3, 4, 5, 6, 7, 8, 9);", [1, 2, 3, 4, 5, 6, 7, 8, 9]),
        ("""a.Word(new[] { 1, 2 }).Word("A"u8).Word([3, 4]).Word(new List<AsmValue> { 5 });""", [1, 2, 65, 3, 4, 5]),
        ("for (var i = 0; i < 2; i++) a.Li(FromNumber(R2.Number + i), i);", [0x1400, 0x1601]),
        ("foreach (var r in new List<ToyRegister> { R1, Sp, R6 }.Distinct()) a.Clr(r);", [0x1200, 0x1C00]),
        ("var all = new ToyRegister[2]; all[1] = R3; a.Clr(all[0]).Clr(all[1]).Clr(default);", [0x1000, 0x1600, 0x1000]),
        ("""a.Word(Sp == R6 ? 1 : 0, R1 != R1 ? 1 : 0, R1.Equals(R2) ? 1 : 0, $"{R5}" == "r5" ? 1 : 0);""", [1, 0, 0, 1]),
        ("ToyPlace[] places = [R1, Indirect(R1)]; foreach (var place in places) a.Add(R0, place);", [0x2001, 0x2009]),
        ("ToyRegister? none = null; a.Clr(none ?? R4).Word(a.Machine.Length);", [0x1800, 3]),
        ("Twice(R3); void Twice(ToyRegister r) => a.Add(r, r).Add(r, r);", [0x2603, 0x2603]),
    ];

    [Fact]
    public void RunTimeAndBuildTimeGiveTheWordsThatTheDescriptionSays()
    {
        var classes = Programs.Select((program, i) => "#pragma warning disable\n" + Toy.Defining(program.Body, $"Both{i}") + "\n");
        var pairs = Programs.Select((_, i) => $"new Both{i}().Image, Make(Both{i}.Define)");

        var images = (ProgramImage[])Toy.Project().CSharp(string.Concat(classes)).Run($$"""

            #pragma warning disable
            ProgramImage Make(Action<ToyBuilder> define) { var a = new ToyBuilder(); define(a); return a.Build(); }
            return new[] { {{string.Join(", ", pairs)}} };
            """)!;

        Assert.Equal(Programs.SelectMany(program => new[] { program.Words, program.Words }), images.Select(Toy.UnitsOf));
    }

    [Theory]
    [InlineData("a.Li(R0, 128).Halt();", "ASM1001", 10)]
    [InlineData("a.Add(R0, Immediate(70000)).Halt();", "ASM1001", 11)]
    [InlineData("a.Ld(R0, 256).Halt();", "ASM1002", 10)]
    [InlineData("a.Bnz(500).Nop().Halt();", "ASM1003", 7)]
    [InlineData("""a.Label("f").Ret().Word(1);""", "ASM2001", 14)]
    [InlineData("""a.Label("f").Ret().Ret().Nop();""", "ASM2004", 20)]
    public void MistakesAreShownLiveInDefineAndInOtherMethods(string body, string id, int column)
    {
        string[] expected = [FormattableString.Invariant($"{id} Code.cs:2:{column}")];
        var elsewhere = $"class C {{ object M() {{ var a = new ToyBuilder();\n{body}\nreturn a.Build(); }} }}";

        Assert.Equal(expected, Toy.Project().CSharp(Toy.Defining(body)).Findings());
        Assert.Equal(expected, Toy.Project().CSharp(elsewhere).LiveFindings());
    }

    [Fact]
    public void AStatementIsCheckedThoughSomeOfItIsNotKnown()
    {
        const string Macro = "class C { void M(ToyBuilder a, ToyRegister r, ToyPlace p, int n) =>\na.Add(r, p).Li(r, n).Li(r, 999); }";

        Assert.Equal(["ASM1001 Code.cs:2:28"], Toy.Project().CSharp(Macro).LiveFindings());
    }

    [Theory]
    [InlineData("a.Clr(FromNumber(8));", "ASM4102")]
    [InlineData("a.Add(R0, null!);", "ASM4102")]
    [InlineData("a.Word(R0.GetHashCode());", "ASM4101")]
    public void WhatWouldThrowOrCannotBeKnownIsAnError(string body, string id) =>
        Assert.Equal(id, Assert.Single(Toy.Project().CSharp(Toy.Defining(body)).Build()).Id);

    [Fact]
    public void DefineMayNameTheMachineOrRunOnFirstUse()
    {
        const string Members = """[Routine] public partial short F(); static void Define(ToyBuilder a) => a.Label("f").Ret().Li(R0, 6);""";
        var project = Toy.Project().CSharp($$"""
            [AsmProgram(Machine = "toy")] partial class Named { {{Members}} }
            [AsmProgram(AssembleOnFirstUse = true)] partial class Late { {{Members}} }
            """);

        Assert.Equal(36, project.Evaluate("new Named().F() * new Late().F()"));
    }

    [Fact]
    public void AnotherFamilysBuilderIsToldOfThisOne()
    {
        const string Mixed = """[AsmProgram(Machine = "toy")] partial class C { static void Define(AsmDsl.Sparc.SparcBuilder a) { } }""";

        var error = Assert.Single(Toy.Project().CSharp(Mixed).Build());

        Assert.StartsWith("toy is programmed with ToyBuilder", error.GetMessage(CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("new ToyBuilder(\"sparc\").Nop()")]
    [InlineData("new AsmDsl.Sparc.SparcBuilder(\"toy\").Nop()")]
    public void ABuilderWithAWrongIdDoesNotUpsetTheAnalyzer(string chain) =>
        Assert.Empty(Toy.Project().CSharp($"class C {{ object M() => {chain}; }}").LiveFindings());

    [Fact]
    public void ARunTimeErrorIsAtTheCallersLine()
    {
        const string Build = "\nreturn new ToyBuilder().Li(R0, Environment.ProcessId + 999).Build();";

        var error = Assert.Throws<AssemblyException>(() => Toy.Project().Run(Build)).Diagnostics[0];

        Assert.Equal(("ASM1001", "/app/Probe.cs", 2), (error.Id, error.Location.Path, error.Location.Line));
    }

    [Fact]
    public async Task ConstantTextForTheDescriptionIsChecked()
    {
        var project = Toy.Project().CSharp("""class C { object M() => Assembler.Assemble(ToyMachine.Description, "li r0, 128"); }""");

        var found = await project.Generate().WithAnalyzers(TestProject.Analyzers, project.Options).GetAnalyzerDiagnosticsAsync();

        Assert.Equal("ASM1001", Assert.Single(found).Id);
    }

    [Fact]
    public void MethodsAreDocumentedFromTheSummaries()
    {
        var builder = Toy.Project().Generate().GetTypeByMetadataName("AsmDsl.Toy.ToyBuilder")!;

        var documentation = builder.GetMembers("Li").Single().GetDocumentationCommentXml(CultureInfo.InvariantCulture);

        Assert.Contains("Loads a constant.", documentation);
        Assert.Contains("(-128 to 127)", documentation);
    }

    [Theory]
    [InlineData("odd", "Odd")]
    [InlineData("a-b", "Ab")]
    [InlineData("system", "System")]
    [InlineData("asm", "Asm")]
    [InlineData("machine", "Machine")]
    [InlineData("runtime", "Runtime")]
    public void OddNamesAndTextGiveCodeThatWorks(string id, string family)
    {
        string[] mnemonics =
        [
            "class", "new", "build", "label", "emit", "equals", "to_string", "machine", "finalize", "items", "word.", "a.b", "a_b", "ab",
            "a.b.", $"{family.ToLowerInvariant()}_builder", "asm_value", "get_machine",
        ];
        const string Summary = "</summary> & <b> \u2028 */ \\";
        var rows = mnemonics.Select((name, i) => $"    {name} int, file, end | {i}:8 int file end | {Summary} | nothing\n");
        var description = $"""
            format 1
            machine {id} "\"Quoted\" <&>\nand on"
            memory mem: 256 cells of 16 bits
            registers number, equals, x, X_, clone, spelling, simulator, {family}Register: 16 bits
            flag registers
            operand int: 3 bits, register number, equals, x, X_, clone, spelling, simulator, {family}Register "<a> &"
            operand file: 2 bits "]]> --"
            modes operand: 3 bits
                default   | @     | special 000 | "<" | x
                to_string | [int] | int         | &   | mem[int]
            operand end: operand
            instructions
            {string.Concat(rows)}
            """;
        var project = new TestProject().File("odd.machine", description).CSharp($$"""
            using AsmDsl.{{family}};
            using static AsmDsl.{{family}}.{{family}}Register;
            class BigInteger { }
            class IEnumerable<T> { }
            [AsmProgram] partial class Odd{{family}}
            {
                static void Define({{family}}Builder a) =>
                    a.WordDirective(NumberRegister.Number, EqualsRegister.Number, X.Number, XRegister.Number);
            }
            """);

        Assert.Equal([0, 1, 2, 3], Toy.UnitsOf(project.Evaluate($"new Odd{family}().Image")));
    }
}

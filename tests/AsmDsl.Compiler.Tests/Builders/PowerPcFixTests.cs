using AsmDsl.Analyzers.Builders;
using AsmDsl.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace AsmDsl.Compiler.Tests.Builders;

/// <summary>PowerPC's fixes on builder calls, where halves and addresses are C#.</summary>
public class PowerPcFixTests
{
    // In a namespace of their own, these hide SPARC's Hi and Lo, which every test has.
    private const string Usings = "namespace N; using AsmDsl.PowerPc; using static AsmDsl.PowerPc.PowerPcFunctions; "
        + "using static AsmDsl.PowerPc.PowerPcRegister;";

    [Theory]
    [InlineData(".Li(R3, {|ASM1001:0x12345|})", ".Lis(R3, Hi(0x12345)).Ori(R3, R3, Lo(0x12345))")]
    [InlineData(".Lwz(R3, {|ASM1001:R4 + 40000|})", ".Addis(R3, R4, Ha(40000)).Lwz(R3, PowerPcAddress.Displaced(Lo(40000), R3))")]
    [InlineData(""".{|ASM3302:Lis|}(R3, Hi("main")).Lwz(R3, R3 + Lo("main"))""", """.Lis(R3, Ha("main")).Lwz(R3, R3 + Lo("main"))""")]
    [InlineData(".Addi(R3, {|ASM3301:R0|}, 5)", ".Li(R3, 5)")]
    [InlineData(".Lwz(R3, {|ASM3301:R0 + 8|})", ".Lwz(R3, 8)")]
    [InlineData(".Mr(R0, R3).Lwzx(R3, {|ASM3301:R0|}, R4)", ".Mr(R0, R3).Lwzx(R3, R4, R0)")]
    [InlineData(".Mr(R0, R3).Lwz(R3, {|ASM3301:R0 + 8|})", ".Mr(R0, R3).Mr(R3, R0).Lwz(R3, PowerPcAddress.Displaced(8, R3))")]
    public Task AFixIsWrittenAsCalls(string before, string after)
    {
        var test = new CSharpCodeFixTest<BuilderAnalyzer, BuilderCodeFixProvider, DefaultVerifier>().With(InClass(before));
        test.FixedState.Sources.Add(InClass(after));
        test.FixedState.Sources.Add(("Usings.cs", BuilderProject.Usings));
        test.CodeFixTestBehaviors = CodeFixTestBehaviors.SkipFixAllInProjectCheck;
        return test.RunAsync();
    }

    private static string InClass(string calls) =>
        $$"""{{Usings}} class C { object F() => new PowerPcBuilder().Label("main"){{calls}}.Blr().Build(); }""";
}

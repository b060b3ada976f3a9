using AsmDsl.Analyzers.Builders;
using AsmDsl.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace AsmDsl.Compiler.Tests.Builders;

/// <summary>ARM's rules and fixes on builder calls, where conditions, lists and addresses are C#.</summary>
public class ArmCodeFixTests
{
    // In a namespace of their own, these hide the SPARC registers that every test has.
    private const string Usings =
        "namespace N; using AsmDsl.Arm; using static AsmDsl.Arm.ArmRegister; using static AsmDsl.Arm.ArmCondition;\n";

    [Fact]
    public Task AConstantThatNoRotationGivesIsLoaded() => Verify(
        """
        const int Big = 0x10001;
        object Move() => new ArmBuilder().Mov(R0, {|ASM1001:Big|}).Bx(Lr).Build();
        object Sum() => new ArmBuilder().Cmp(R0, 0).Add(R0, R1, {|ASM1001:Big + 2|}, Eq).Bx(Lr).Build();
        object Offset() => new ArmBuilder().Ldrh(R0, {|ASM1001:R1 + 300|}).Bx(Lr).Build();
        """,
        """
        const int Big = 0x10001;
        object Move() => new ArmBuilder().LdrLiteral(R0, Big).Bx(Lr).Build();
        object Sum() => new ArmBuilder().Cmp(R0, 0).LdrLiteral(R0, Big + 2, Eq).Add(R0, R1, R0, Eq).Bx(Lr).Build();
        object Offset() => new ArmBuilder().LdrLiteral(R0, 300).Ldrh(R0, R1 + R0).Bx(Lr).Build();
        """);

    [Fact]
    public Task ALabelInAnotherSectionIsReachedThroughItsAddress() => Verify(
        """object Data() => new ArmBuilder().Ldr(R0, {|ASM1004:"x"|}).Bx(Lr).Data().Label("x").Word(1).Build();""",
        """object Data() => new ArmBuilder().LdrLiteral(R0, "x").Ldr(R0, R0).Bx(Lr).Data().Label("x").Word(1).Build();""");

    [Fact]
    public Task ALostLinkIsSaved() => Verify(
        """object F() => new ArmBuilder().Label("main").Bl("g").{|ASM3006:Bx|}(Lr).Label("g").Bx(Lr).Build();""",
        """object F() => new ArmBuilder().Label("main").Push(R12 | Lr).Bl("g").Pop(R12 | Pc).Label("g").Bx(Lr).Build();""");

    [Fact]
    public Task ASubtractionIsMadeToSetTheFlags() => Verify(
        """object F() => new ArmBuilder().Label("main").Sub(R0, R0, 1).{|ASM3004:B|}("main", Ne).Bx(Lr).Build();""",
        """object F() => new ArmBuilder().Label("main").Subs(R0, R0, 1).B("main", Ne).Bx(Lr).Build();""");

    [Fact]
    public Task OperandsThatAreNotKnownGetNoWarning()
    {
        const string Members = """
            object F(ArmRegister r, ArmCondition c, ArmOperand o, ArmRegisterList l, int n) => new ArmBuilder().Label("main")
                .Push(r | Lr).Push(l | R4.To(r)).Add(R0, r, r << n, c).Ldr(r, R1 - o).Ldr(r, ArmAddress.PostIndexed(R1, -r))
                .Orr(r, r, {|ASM1001:257|}, c).Pop(R4 | Pc).Build();
            """;
        return new CSharpAnalyzerTest<BuilderAnalyzer, DefaultVerifier>().With($"{Usings}class C {{\n{Members}\n}}").RunAsync();
    }

    [Fact]
    public Task AMisalignedStackIsAHint()
    {
        const string Members = """object F() => new ArmBuilder().Label("main").Push(Lr).{|#0:Bl|}("getchar").Pop(Pc).Build(); // ASM3103""";
        var test = new CSharpAnalyzerTest<BuilderAnalyzer, DefaultVerifier>().With($"{Usings}class C {{\n{Members}\n}}");
        test.ExpectedDiagnostics.Add(new DiagnosticResult("ASM3103", DiagnosticSeverity.Info).WithLocation(0));
        return test.RunAsync();
    }

    private static Task Verify(string before, string after)
    {
        var test = new CSharpCodeFixTest<BuilderAnalyzer, BuilderCodeFixProvider, DefaultVerifier>()
            .With($"{Usings}class C {{\n{before}\n}}");
        test.FixedState.Sources.Add($"{Usings}class C {{\n{after}\n}}");
        test.FixedState.Sources.Add(("Usings.cs", BuilderProject.Usings));
        test.CodeFixTestBehaviors = CodeFixTestBehaviors.SkipFixAllInProjectCheck;
        return test.RunAsync();
    }
}

using AsmDsl.Analyzers.Builders;
using AsmDsl.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace AsmDsl.Compiler.Tests.Builders;

// Each case is fixed one diagnostic at a time, and again with Fix All.
public class BuilderCodeFixTests
{
    [Fact]
    public Task ANopIsInsertedInTheStyleOfTheChain() => Verify(
        """
        object Lines() => new SparcBuilder()
            .{|ASM2001:Retl|}() // done
            .Build();
        object Inline() => new SparcBuilder().Label("f").Be("f").{|ASM2004:Retl|}().Nop().Build();
        object Statements() { var a = new SparcBuilder(); a.{|ASM2001:Retl|}(); return a.Build(); }
        """,
        """
        object Lines() => new SparcBuilder()
            .Retl() // done
            .Nop()
            .Build();
        object Inline() => new SparcBuilder().Label("f").Be("f").Nop().Retl().Nop().Build();
        object Statements() { var a = new SparcBuilder(); a.Retl().Nop(); return a.Build(); }
        """);

    [Fact]
    public Task ASafeInstructionMovesIntoTheSlot() => Verify(
        """
        object Lines() => new SparcBuilder()
            .Add(O0, 1, O0) // one more
            .{|ASM2002:Retl|}()
            .Nop()
            .Build();
        object Statements()
        {
            var (a, n) = (new SparcBuilder(), 2);
            a.Mov(n, O0);
            a.{|ASM2002:Retl|}().Nop();
            return a.Build();
        }
        """,
        """
        object Lines() => new SparcBuilder()
            .Retl()
            .Add(O0, 1, O0) // one more
            .Build();
        object Statements()
        {
            var (a, n) = (new SparcBuilder(), 2);
            a.Retl().Mov(n, O0);
            return a.Build();
        }
        """);

    [Fact]
    public Task ALongStatementMovesOutOfTheSlot() => Verify(
        "object F() => new SparcBuilder().Retl().{|ASM2003:Set|}(0x12345678, O0).Build();",
        "object F() => new SparcBuilder().Set(0x12345678, O0).Retl().Nop().Build();");

    [Fact]
    public Task AnOversizedImmediateIsLoadedFirst() => Verify(
        """
        const int Big = 5000;
        object Move() => new SparcBuilder().Mov({|ASM1001:Big|}, O0).Retl().Nop().Build();
        object Sum() => new SparcBuilder().Add(O0, {|ASM1001:Big + 1|}, O0).Retl().Nop().Build();
        object Offset() => new SparcBuilder().Ld({|ASM1001:Fp - Big|}, O0).Retl().Nop().Build();
        object Address() => new SparcBuilder().Clr({|ASM1001:Big|}).Retl().Nop().Build();
        object InSlot() => new SparcBuilder().Retl().Add(O0, {|ASM1001:Big|}, O0).Build();
        void Looped() { var a = new SparcBuilder(); for (var i = 0; i < 3; i++) a.Mov({|ASM1001:Big + i|}, O0); a.Build(); }
        """,
        """
        const int Big = 5000;
        object Move() => new SparcBuilder().Set(Big, O0).Retl().Nop().Build();
        object Sum() => new SparcBuilder().Set(Big + 1, G1).Add(O0, G1, O0).Retl().Nop().Build();
        object Offset() => new SparcBuilder().Set(-5000, O0).Ld(Fp + O0, O0).Retl().Nop().Build();
        object Address() => new SparcBuilder().Set(Big, G1).Clr(SparcAddress.Register(G1)).Retl().Nop().Build();
        object InSlot() => new SparcBuilder().Set(Big, G1).Retl().Add(O0, G1, O0).Build();
        void Looped() { var a = new SparcBuilder(); for (var i = 0; i < 3; i++) a.Set(Big + i, O0); a.Build(); }
        """);

    [Fact]
    public Task TheWi11LoadsALiteral() => Verify(
        "object F() => new Wi11Builder().Add(Wi11Register.R1, Wi11Register.R0, {|ASM1001:100|}).Trap(0x25).Build();",
        "object F() => new Wi11Builder().LdLiteral(Wi11Register.R1, 100).Add(Wi11Register.R1, Wi11Register.R0, Wi11Register.R1).Trap(0x25).Build();");

    [Fact]
    public Task AnotherPageIsReachedThroughAPointer() => Verify(
        """
        object F() => new Wi11Builder().Orig(0x3000)
            .Ld(Wi11Register.R0, {|ASM1002:"Far"|}) // fetch
            .Trap(0x25)
            .Blkw(510).Label("Far").Fill(1).Build();
        """,
        """
        object F() => new Wi11Builder().Orig(0x3000)
            .Ldi(Wi11Register.R0, "Ptr1") // fetch
            .Trap(0x25)
            .Label("Ptr1").Fill("Far")
            .Blkw(510).Label("Far").Fill(1).Build();
        """);

    [Fact]
    public Task AnErrorInDefineHasItsFixToo() => Verify(
        "[AsmProgram] partial class P { static void Define(SparcBuilder a) => a.Mov({|ASM1001:5000|}, O0).Mov({|ASM1001:6000|}, O1).Retl().Nop(); }",
        "[AsmProgram] partial class P { static void Define(SparcBuilder a) => a.Set(5000, O0).Set(6000, O1).Retl().Nop(); }");

    [Theory]
    [InlineData("AsmProgram", "AsmProgram(AssembleOnFirstUse = true)")]
    [InlineData("AsmProgram(Machine = \"sparc\")", "AsmProgram(Machine = \"sparc\", AssembleOnFirstUse = true)")]
    [InlineData("AsmProgram(AssembleOnFirstUse = false)", "AsmProgram(AssembleOnFirstUse = true)")]
    public Task ADefineThatCannotBeEvaluatedIsRunOnFirstUse(string before, string after)
    {
        const string Rest = "partial class P { }\npartial class P { static void Define(SparcBuilder a) => a.Word({|ASM4101:Environment.ProcessId|}); }";
        var test = new CSharpCodeFixTest<BuilderAnalyzer, FirstUseCodeFixProvider, DefaultVerifier>().With($"[{before}] {Rest}");
        return Run(test, $"[{after}] {Rest.Replace("{|ASM4101:", string.Empty).Replace("|}", string.Empty)}");
    }

    [Fact]
    public Task NoFixIsOfferedWhereTheCSharpWouldMeanSomethingElse()
    {
        const string Members = """
            object Changed() { var (a, n) = (new SparcBuilder(), 1); a.Mov(n, O0); n++; return a.{|ASM2002:Retl|}().Nop().Build(); }
            object Effect() { var n = 1; return new SparcBuilder().Mov(n++, O0).{|ASM2002:Retl|}().Nop().Word(n).Build(); }
            object Scoped() { var a = new SparcBuilder(); { var n = 1; a.Mov(n, O0); } return a.{|ASM2002:Retl|}().Nop().Build(); }
            object LastTurn() { var a = new SparcBuilder(); for (var i = 0; i < 3; i++) a.Inc(O0); return a.{|ASM2002:Retl|}().Nop().Build(); }
            object SomeTurns() { var a = new SparcBuilder(); for (var i = 4095; i < 4097; i++) a.Mov({|ASM1001:i|}, O0); return a.Build(); }
            static SparcBuilder Leave(SparcBuilder a) => a.Retl();
            object InHelper() => {|ASM2001:Leave|}(Leave(new SparcBuilder()).Nop()).Build();
            void NoFreeRegister(SparcBuilder a) => a.Add(O0, {|ASM1001:5000|}, O0);
            """;
        return Verify(Members, Members);
    }

    private static Task Verify(string before, string after) =>
        Run(new CSharpCodeFixTest<BuilderAnalyzer, BuilderCodeFixProvider, DefaultVerifier>().With($"class C {{\n{before}\n}}"), $"class C {{\n{after}\n}}");

    private static Task Run(CodeFixTest<DefaultVerifier> test, string after)
    {
        test.FixedState.Sources.Add(after);
        test.FixedState.Sources.Add(("Usings.cs", BuilderProject.Usings));
        test.FixedState.MarkupHandling = MarkupMode.Allow;
        test.CodeFixTestBehaviors = CodeFixTestBehaviors.SkipFixAllInProjectCheck;
        return test.RunAsync();
    }
}

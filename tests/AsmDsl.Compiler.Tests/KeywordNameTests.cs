using AsmDsl.Compiler.Tests.Support;

namespace AsmDsl.Compiler.Tests;

/// <summary>A signature may spell a keyword that is a name as C# does.</summary>
public class KeywordNameTests
{
    [Theory]
    [InlineData("int Minus(int @if, int @in)", "Minus(@in: 2, @if: 9)")]
    [InlineData("int Minus(int @class in %o0, int @plain in %o1)", "Minus(plain: 2, @class: 9)")]
    [InlineData("int @checked(int if, int b)", "@checked(@if: 9, b: 2)")]
    public void InARoutine(string signature, string call) =>
        Assert.Equal(7, Project($"! @routine {signature}\nf: retl\n sub %o0, %o1, %o0\n").Evaluate($"new App.AProgram().{call}"));

    [Fact]
    public void InData() => Assert.Equal(5, Project(".data\n! @data int @event\nn: .word 5\n").Evaluate("new App.AProgram().@event"));

    [Theory]
    [InlineData("int F(int @)", "ASM4001 a.asm:2:22")]
    [InlineData("int F(int @ if)", "ASM4001 a.asm:2:22")]
    [InlineData("int F(int if, int @if)", "ASM4005 a.asm:2:31")]
    public void AMistakeIsStillOne(string signature, string finding) =>
        Assert.Equal([finding], Project($"! @routine {signature}\nf: retl\n nop\n").Findings());

    private static TestProject Project(string source) => new TestProject().File("a.asm", "! @machine sparc\n" + source);
}

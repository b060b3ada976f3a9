using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Wi11;

public class Wi11RunTests
{
    private const string Data = "Max .FILL x7FFF\nNeg .FILL #-5\nPtr .FILL Neg\nText .STRZ \"ok\"\n";

    [Theory]
    [InlineData("LD R0,Max\n ADD R0,R0,R0", "R0=xFFFE", "N=1 Z=0 P=0")]
    [InlineData("ADD R1,R0,#15\n ADD R1,R1,x11", "R1=x0000", "N=0 Z=1 P=0")]
    [InlineData("LD R1,Neg\n LD R2,Max\n AND R3,R1,R2", "R3=x7FFB", "N=0 Z=0 P=1")]
    [InlineData("LD R1,Max\n AND R1,R1,#-16", "R1=x7FF0", "P=1")]
    [InlineData("LD R1,Max\n NOT R2,R1", "R2=x8000", "N=1")]
    [InlineData("LDI R4,Ptr", "R4=xFFFB", "N=1")]
    [InlineData("LEA R5,Go", "R5=x3006", "P=1")]
    [InlineData("LEA R5,Max\n LDR R6,R5,#3", "R6=x006F", "P=1")]
    [InlineData("LD R1,Max\n ST R1,Neg\n LD R2,Neg", "R2=x7FFF", "P=1")]
    [InlineData("LD R1,Max\n STI R1,Ptr\n LD R2,Neg", "R2=x7FFF", "P=1")]
    [InlineData("LD R1,Neg\n STR R1,R1,#63\n LDR R2,R0,#58", "R2=xFFFB", "N=1")]
    [InlineData("LD R1,Neg\n ST R0,Max", "R1=xFFFB", "N=1")]
    [InlineData("JMP On\n NOT R0,R0\nOn NOP", "R0=x0000", "R7=x0000")]
    [InlineData("JSR On\n NOT R0,R0\nOn NOP", "R7=x3007", "Z=1")]
    [InlineData("LEA R7,Go\n JSRR R7,#3\n NOT R0,R0\n NOP", "R0=x0000", "R7=x3008")]
    [InlineData("LEA R1,Go\n JMPR R1,#3\n NOT R0,R0\n NOP", "R0=x0000", "R7=x0000")]
    [InlineData("LEA R7,On\n RET\n NOT R0,R0\nOn NOP", "R0=x0000", "PC=x300B")]
    [InlineData("TRAP x31", "R7=x3007", "Z=1")]
    [InlineData("TRAP x23", "R0=x002D", "P=1")]
    [InlineData("TRAP x33", "R0=xFFF4", "N=1")]
    public void InstructionsLeaveThisState(string body, string one, string other)
    {
        var state = Run(body + "\n DEBUG", "-12").Output;

        Assert.Contains(one, state, StringComparison.Ordinal);
        Assert.Contains(other, state, StringComparison.Ordinal);
    }

    [Fact]
    public void BranchesTestTheCodesThatTheyName()
    {
        foreach (var codes in (string[])["", "N", "Z", "P", "NZ", "NP", "ZP", "NZP"])
        {
            var taken = "NZP".Where((_, i) => Run($"ADD R0,R0,#{i - 1}\n BR{codes} On\n TRAP x31\nOn NOP").Output.Length == 0);
            Assert.Equal(codes, string.Concat(taken));
        }
    }

    [Theory]
    [InlineData("LD R0,=x7F41\n TRAP x21", "", "A")]
    [InlineData("LEA R0,Text\n TRAP x22", "", "ok")]
    [InlineData("LD R0,Neg\n TRAP x31", "", "-5")]
    [InlineData("TRAP x23\n TRAP x23\n TRAP x21", "a\n", "\n")]
    [InlineData("TRAP x33\n TRAP x33\n TRAP x31", " 1\n -32768 ", "-32768")]
    public void TrapsUseTheConsoleWithoutPromptOrEcho(string body, string input, string output) => Assert.Equal(output, Run(body, input).Output);

    [Fact]
    public void RandomNumbersFollowTheSeed()
    {
        string Draw(int seed) => Running.Run("wi11", Program("TRAP x43\n TRAP x31\n TRAP x43\n TRAP x31"), options: new RunOptions { Seed = seed }).Output;

        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1), Draw(2));
    }

    [Theory]
    [InlineData("TRAP x26", "", FaultKind.UnhandledTrap)]
    [InlineData("TRAP x23", "", FaultKind.EndOfInput)]
    [InlineData("TRAP x33", "ten", FaultKind.InvalidInput)]
    [InlineData("LD R1,=xFFF0\n JMPR R1,#0", "", FaultKind.InvalidAddress)]
    public void Faults(string body, string input, FaultKind kind) => Assert.Equal(kind, Running.Fault("wi11", Program(body), input).Kind);

    private static string Program(string body) => $"Test .ORIG x3000\n{Data}Go {body}\n TRAP x25\n .END Go";

    private static RunResult Run(string body, string input = "") => Running.Run("wi11", Program(body), input);
}

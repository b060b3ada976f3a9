using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Fickell;

public class FickellRunTests
{
    private static readonly (string Instruction, Func<int, int, int> Expected)[] Operations =
    [
        ("ADD 1,B", (a, b) => a + b), ("SUB 1,B", (a, b) => a - b), ("MPY 1,B", (a, b) => a * b), ("DIV 1,B", (a, b) => (int)((long)a / b)),
        ("ADDR 1,2", (a, b) => a + b), ("SUBR 1,2", (a, b) => a - b), ("MPYR 1,2", (a, b) => a * b), ("DIVR 1,2", (a, b) => (int)((long)a / b)),
        ("ANL 1,B", (a, b) => a & b), ("ORL 1,B", (a, b) => a | b), ("ANA 1,B", (a, _) => a != 0 ? 1 : 0), ("ORA 1,=0", (a, _) => a != 0 ? 1 : 0),
        ("SRL 1,5", (a, _) => a >>> 5), ("SLL 1,5", (a, _) => a << 5), ("SRA 1,5", (a, _) => a >> 5), ("SLA 1,5", (a, _) => (a << 5) | (a < 0 ? 31 : 0)),
        ("SRL 1,40", (_, _) => 0), ("SRA 1,40", (a, _) => a >> 31), ("ROL 1,37", (a, _) => int.RotateLeft(a, 5)), ("ROR 1,5", (a, _) => int.RotateRight(a, 5)),
        ("ROR 1,0", (a, _) => a), ("SQV 1,0", (_, _) => 1), ("SQV 1,5", (a, _) => a * a * a * a * a),
        ("LDN 1,B", (_, b) => -b), ("SWR 1,2", (_, b) => b), ("CLR 1,B", (_, _) => 0), ("CLRA", (_, _) => 0),
    ];

    [Fact]
    public void OperationsAgreeWithCSharp()
    {
        var source = string.Concat(Operations.Select(operation => $" LDR 1,A\n LDR 2,B\n {operation.Instruction}\n STR 1,Out\n WDV 1,Out,1,1\n WDV 1,Gap,2,1\n"));
        var program = Assembled.From("fickell", $" RDV 1,A,1,1\n RDV 0,B,1,1\n{source} HLT 0\nA SKS 1\nB SKS 1\nOut SKS 1\nGap CHC ';'");
        var numbers = Gen.OneOf(Gen.Int, Gen.Int[-3, 3], Gen.Const(int.MinValue));
        Gen.Select(numbers, numbers.Where(b => b != 0)).Check(
            20,
            pair => Assert.Equal(
                string.Concat(Operations.Select(operation => $"{operation.Expected(pair.Item1, pair.Item2),8};")),
                program.Run($"{pair.Item1} {pair.Item2}").Output));
    }

    [Theory]
    [InlineData("JEQ 1", "0")]
    [InlineData("JLT 1", "-")]
    [InlineData("JGT 1", "+")]
    [InlineData("JDR 1", "+")]
    [InlineData("JEQX 1", "0")]
    [InlineData("JNEQX 1", "-+")]
    [InlineData("JMP 1", "-0+")]
    public void JumpsTestTheirRegister(string jump, string taken) =>
        Assert.Equal(taken,
            string.Concat("-0+".Where((_, i) => Running.Run("fickell", $" LDR 1,={i - 1}\n LDX 1,={i - 1}\n {jump},*+2\n HLT 0\n HLT 1").HaltCode == 1)));

    [Fact]
    public void TheHaltCodeIsNotTheExitStatus() => Assert.Equal((77, 0), Running.Run("fickell", " HLT 77") is var run ? (run.HaltCode, run.ExitCode) : default);

    [Fact]
    public void SwappingInAPageRunsItsCode() => Assert.Equal(2, Running.Run("fickell", "M STT 0,0\n SWP 0,3\n HLT 1\nOther RESET 3,1\n HLT 2").HaltCode);

    [Fact]
    public void IndexesReachAcrossPagesAndCanBeCleared() =>
        Assert.Equal("      42       7", Running.Run("fickell", " LDX 2,At\n ADDX 2,=1\n WDV 1,0(2),1,1\n CLRX\n WDV 1,Low(2),1,1\n HLT 0\n"
            + "Low NUM 7\nAt ADC P\nP RESET 2,5\n NUM 0\n NUM 42\nQ RESET 0,99").Output);

    [Fact]
    public void CharactersAreReadFourToAWord() => Assert.Equal("hello   ", Running.Run("fickell", " RDV 1,9,2,5\n WDV 1,9,2,8\n HLT 0", "hello world").Output);

    [Fact]
    public void DeviceTwoIsAFile()
    {
        var machine = Running.Load("fickell",
            " WDV 2,N,1,1\n WDV 2,T,2,3\n RDV 2,50,1,1\n RDV 2,51,2,2\n WDV 1,50,1,1\n WDV 1,51,2,2\n HLT 0\nN NUM -12\nT CHC ' ok'");

        Assert.Equal(("     -12ok", "     -12 ok"), (machine.Run().Output, machine.Files.ReadAllText("02.dev")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void DumpsHaveThreeLevels(int level)
    {
        const string Registers = "R0=00000000 R1=00000000 R2=00000000 R3=00000000\nR4=00000000 R5=FFFFFFFF R6=00000000 R7=00000000\n"
            + "XR1=00000000 XR2=00000000 XR3=00000000 XR4=00000000\nXR5=00000000 XR6=00000000 XR7=00000000\n";
        string Expected(string word) => (level == 2 ? string.Empty : $"LC 00,011 WORD={word}\n{Registers}")
            + (level == 1 ? string.Empty : $"00,010 62800018 {word} FC000000 00000000 00000000 00000000 00000000 00000000\n00,018 FFFFFFFF\n");
        var atHalt = new RunOptions { Settings = new Dictionary<string, long> { ["dump"] = level } };

        Assert.Equal(Expected($"F800000{level}"), Running.Run("fickell", $"M STT 16\n LDR 5,=-1\n DMP {level}\n HLT 0\n SKS 5").Output);
        Assert.Equal(Expected("FC000009"), Running.Run("fickell", "M STT 16\n LDR 5,=-1\n HLT 9\n HLT 0\n SKS 5", options: atHalt).Output);
    }

    [Theory]
    [InlineData(" DIVR 1,2", "", FaultKind.DivideByZero)]
    [InlineData(" LDX 1,=4096\n JMP 0,0(1)", "", FaultKind.PageFault)]
    [InlineData(" JMP 0,4090", "", FaultKind.PageFault)]
    [InlineData(" LDX 1,=-1\n LDR 0,0(1)", "", FaultKind.InvalidAddress)]
    [InlineData(" LDX 1,=65536\n STR 0,0(1)", "", FaultKind.InvalidAddress)]
    [InlineData(" WDV 1,3FFFH,2,5", "", FaultKind.InvalidAddress)]
    [InlineData(" RDV 1,9,1,1", "2147483648", FaultKind.InvalidInput)]
    [InlineData(" RDV 1,9,2,4", "abc", FaultKind.EndOfInput)]
    [InlineData(" NUM 34000000H", "", FaultKind.IllegalInstruction)]
    public void Faults(string source, string input, FaultKind kind) => Assert.Equal(kind, Running.Fault("fickell", source + "\n HLT 0", input).Kind);
}

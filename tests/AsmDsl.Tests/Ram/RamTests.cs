using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using AsmDsl.Ram;
using AsmDsl.Tests.Support;
using CsCheck;
using static System.FormattableString;

namespace AsmDsl.Tests.Ram;

public class RamTests
{
    private static readonly Gen<BigInteger> NearLimits = Gen.Select(
        Gen.OneOf(0, 1, 31, 32, 61, 62, 63, 64, 100), Gen.Int[-2, 2], Gen.OneOf(1, -1), (bits, offset, sign) => sign * ((BigInteger.One << bits) + offset));

    [SharedTheory]
    [InlineData("9 4", "9\n", 7)]
    [InlineData("-9 4", "4\n", 8)]
    [InlineData("5 5", "5\n", 8)]
    [InlineData("100000000000000000000001 100000000000000000000000", "100000000000000000000001\n", 7)]
    public void TheProvedSearchProgramWritesTheLargerInSevenOrEightSteps(string input, string output, long steps)
    {
        var commands = Regex.Matches(SharedFolder.SpecLines("000", 265, 273), @"label := (\d), body := (\w+)(?:\((?:\w+, )?(\d)\))?");
        var source = string.Concat(commands.Select(found => $"{(found.Groups[1].Value == "0" ? "" : found.Groups[1] + ":")} {found.Groups[2]} {found.Groups[3]}\n"));

        var result = Running.Run("ram", source, input);

        Assert.Equal((9, output, steps), (commands.Count, result.Output, result.Steps));
    }

    [Theory]
    [InlineData("1", "1\n")]
    [InlineData("0", "0\n1\n")]
    public void JgzIsJgtz(string input, string output) =>
        Assert.Equal(output, Running.Run("ram", "READ 0\nJGZ end\nWRITE = 0\nend: WRITE = 1", input).Output);

    [Fact]
    public void DamagedSourceIsSurvived() => Damage.AssertIsSurvived("ram", "a.ram", "v: .register 2\n1: READ v ; in\nLOAD *v\nDIV =-2\nSTORE ^0\nJGTZ 1\nWRITE 0\nHALT 0");

    [Fact]
    public void ArithmeticIsExactAcrossTheWordSize()
    {
        var program = Assembled.From("ram", "READ 1\nREAD 2\n" + string.Concat("ADD SUB MULT DIV".Split(' ').Select(op => $"LOAD 1\n{op} 2\nWRITE 0\n")));
        Gen.Select(NearLimits, NearLimits.Where(b => !b.IsZero)).Check(300, sample =>
        {
            var (a, b) = sample;
            var floor = (a - (((a % b) + b) % b)) / b;
            Assert.Equal(Invariant($"{a + b}\n{a - b}\n{a * b}\n{floor}\n"), program.Run(Invariant($"{a} {b}")).Output);
        });
    }

    [Theory]
    [InlineData("LOAD =-123456789012345678901234567890\nWRITE 0", "-123456789012345678901234567890\n")]
    [InlineData("WRITE =4611686018427387904\nWRITE =-9223372036854775808", "4611686018427387904\n-9223372036854775808\n")]
    [InlineData("LOAD =7\nWRITE *1", "7\n")]
    [InlineData("LOAD =3\nSTORE *0\nWRITE 3", "3\n")]
    [InlineData("LOAD =99999999999999999999\nSTORE 1\nLOAD =5\nSTORE *1\nWRITE 99999999999999999999\nWRITE 99999999999999999998\nWRITE 2305843009213693952", "5\n0\n0\n")]
    [InlineData("Start: load = 2 // two\n mul ^0 # register 2 is zero\n jz END\n write =1\nend:\n Write 0\n halt 0", "0\n")]
    [InlineData("total: .register 5\nLOAD =8\nSTORE total\nWRITE 5", "8\n")]
    public void OperandsMeanWhatTheModelSays(string source, string output) => Assert.Equal(output, Running.Run("ram", source).Output);

    [Theory]
    [InlineData("LOAD =1\nWRITE 0", 2)]
    [InlineData("JUMP end\nWRITE 0\nend:", 1)]
    [InlineData("HALT\nWRITE 0", 1)]
    public void RunningOffTheEndHaltsAndIsNoStep(string source, long steps)
    {
        Assert.Equal(steps, Running.Run("ram", source).Steps);
        Assert.DoesNotContain(Assembled.From("ram", source).Findings, finding => finding.EndsWith(" 1:1", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("STORE =2", "ASM1004 1:7")]
    [InlineData("READ =2", "ASM1004 1:6")]
    [InlineData("LOAD -1", "ASM1001 1:6")]
    [InlineData("x: LOAD x", "ASM1004 1:9")]
    [InlineData("x: .register 1\nJUMP x", "ASM1004 2:6")]
    [InlineData("JUMP 0x8000000000000000", "ASM1001 1:6")]
    [InlineData("JUMP 3", "ASM0003 1:6")]
    [InlineData("MOD =2", "ASM0002 1:1")]
    [InlineData("LOAD", "ASM0001 1:5")]
    public void WhatTheSourceShowsToBeIllegalIsAnError(string source, string finding) => Assert.Equal([finding], Assembled.From("ram", source).Findings);

    [Theory]
    [InlineData("LOAD =-1\nLOAD *0", "", FaultKind.InvalidAddress)]
    [InlineData("LOAD =-99999999999999999999\nSTORE *0", "", FaultKind.InvalidAddress)]
    [InlineData("LOAD =1\nDIV 1", "", FaultKind.DivideByZero)]
    [InlineData("READ 1\nREAD 2", "1", FaultKind.EndOfInput)]
    [InlineData("READ 1\nREAD 2", "1 2.5", FaultKind.InvalidInput)]
    public void TheRestIsAFault(string source, string input, FaultKind kind)
    {
        var fault = Running.Fault("ram", source, input);
        Assert.Equal((kind, 2), (fault.Kind, fault.Location.Line));
    }

    // The sums follow the textbook's table, in which l(0) = l(1) = 1, l(2) = 2, l(5) = 3 and l(255) = 8.
    [Theory]
    [InlineData("READ 2", 8 + 2, 1)]
    [InlineData("LOAD =-256\nHALT", 9 + 1, 1)]
    [InlineData("LOAD =5\nSTORE 2\nREAD *2", 3 + (3 + 2) + (8 + 2 + 3), 3)]
    [InlineData("LOAD =5\nSTORE 2\nSTORE *2\nADD *2", 3 + (3 + 2) + (3 + 2 + 3) + (3 + 2 + 3 + 3), 3)]
    [InlineData("LOAD =5\nJZERO a\na: JUMP b\nb: WRITE 0", 3 + 3 + 1 + (1 + 3), 1)]
    public void CostsAreReportedOnRequest(string source, int cost, int registers)
    {
        foreach (var tier in Running.Tiers)
        {
            var machine = Running.Load("ram", source, new RunOptions { Tiering = tier, Settings = new Dictionary<string, long> { ["cost"] = 1 } });
            machine.Run("255");
            Assert.Equal([("logarithmic cost", cost), ("registers used", registers)], machine.Statistics.Select(figure => (figure.Name, int.Parse(figure.Value, CultureInfo.InvariantCulture))));
        }
    }

    [Fact]
    public void ACallPassesRegistersAndTakesTheAccumulatorAtHalt()
    {
        var machine = Running.Load("ram", "product: LOAD 1\nMULT 2\nHALT\nsecond: LOAD 1\nADD =1\nLOAD *0");

        Assert.Equal(BigInteger.Pow(10, 40) * -3, machine.Call<BigInteger>("product", BigInteger.Pow(10, 40), -3));
        Assert.Equal(20, machine.Call<int>("second", Enumerable.Range(1, 3).Select(i => i * 10).ToArray()));
        Assert.Equal(3, machine.Run().Steps);
    }

    [Fact]
    public void TheBuilderMakesWhatTheTextDoes()
    {
        var built = new RamBuilder().Label(out var top).Read(1).Load(RamOperand.Indirect(1)).Add(RamOperand.Literal(BigInteger.Pow(2, 70))).Jgtz(top).Halt().Build();
        var text = new ProgramImage(Assembled.From("ram", "top: READ 1\nLOAD *1\nADD =1180591620717411303424\nJGTZ top\nHALT").Image);

        Assert.Equal(text.Segments[0].GetUnits(), built.Segments[0].GetUnits());
    }
}

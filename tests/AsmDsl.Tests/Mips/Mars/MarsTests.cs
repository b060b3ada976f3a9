using AsmDsl.Machines.Mips;
using AsmDsl.Semantics;
using AsmDsl.Tests.AllMachines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Mips;

/// <summary>The tables beside this file hold what MARS 4.5 gave on Java 17. Whole programs are in tests/Cases/mars.</summary>
public sealed class MarsTests
{
    private const string PrintA0 = "\nli $v0, 1\nsyscall\n";

    [Theory]
    [InlineData("mips-mars")]
    [InlineData("mips-mars-delayed")]
    public void EveryPseudoInstructionExpandsAsInMars(string machine) => Assert.All(Rows(machine, '|'), row =>
    {
        var code = Assembled.From(machine, $".data 0x10018008\nw: .word 1\n.text\n{row[0]}\nL:").Image.Segments[0];
        var words = Enumerable.Range(0, (int)code.Length / 4).Select(i => $"{code.Cells.Read(4 * i, 4):X8}");

        Assert.Equal(row[1], string.Join(' ', words));
    });

    [Fact]
    public void RealsAreWrittenAsInJavaAndReadBack() => Assert.All(Rows("reals", ' '), row =>
    {
        var format = FloatFormat.OfWidth(4 * row[0].Length);
        var bits = Convert.ToUInt64(row[0], 16);

        Assert.Equal(row[1], JavaReals.Format(format, bits));
        Assert.Equal(row[1], JavaReals.Format(format, (ulong)JavaReals.Parse(format, row[1])!.Value));
    });

    [Theory]
    [InlineData("mips-mars", "12")]
    [InlineData("mips-mars+start-at-main", "2")]
    [InlineData("mips", "2")]
    public void OnlyASettingStartsAtMain(string machine, string output) =>
        Assert.Equal(output, Running.Run(machine, $"li $a0, 1{PrintA0}.globl main\nmain: li $a0, 2{PrintA0}").Output);

    [Fact]
    public void ArgumentsAreLaidOutAsInMars()
    {
        const string Source = $"{PrintA0}move $a0, $sp{PrintA0}lw $a0, 4($a1){PrintA0}li $v0, 4\nsyscall";

        var result = Running.Run("mips-mars", Source, "", new RunOptions { Arguments = ["ab", "cde"] });

        Assert.Equal("2" + "2147479536" + "2147483638" + "cde", result.Output);
    }

    [Theory]
    [InlineData("nop\njr $ra", "", FaultKind.InvalidAddress)]
    [InlineData("x: nop\nlw $t0, x", "", FaultKind.InvalidAddress)]
    [InlineData("nop\nl.d $f0, ($sp)", "", FaultKind.MisalignedAccess)]
    [InlineData("nop\ndiv $t0, $t0, $zero", "", FaultKind.UnhandledTrap)]
    [InlineData("li $a0, 0x3c0000; li $v0, 9\nsyscall", "", FaultKind.MemoryLimit)]
    [InlineData("li $v0, 5\nsyscall", "", FaultKind.EndOfInput)]
    [InlineData("li $v0, 5\nsyscall", "2147483648\n", FaultKind.InvalidInput)]
    [InlineData("li $v0, 6\nsyscall", "1,5\n", FaultKind.InvalidInput)]
    [InlineData("li $v0, 12\nsyscall", "\n", FaultKind.InvalidInput)]
    public void WhatStopsMarsIsAFault(string source, string input, FaultKind kind)
    {
        var fault = Running.Fault("mips-mars", source, input);

        Assert.Equal((kind, 2), (fault.Kind, fault.Location.Line));
    }

    [Theory]
    [InlineData(".word 5-1", "2:7")]
    [InlineData(".byte 1, 300", "2:10")]
    [InlineData(".asciiz \"open", "2:9")]
    [InlineData(".asciiz \"\u03c0\"", "2:9")]
    [InlineData(".asciz \"a\"", "2:1")]
    [InlineData("li $t0, 1\nli $t1, 2", "2:1")]
    [InlineData(".text main:", "2:7")]
    public void WhatMarsMisreadsDrawsOneWarning(string data, string place) =>
        Assert.Equal(["ASM0010 " + place], Assembled.From("mips-mars", $".data\n{data}\n.text\nnop").Findings);

    private static IEnumerable<string[]> Rows(string table, char separator) =>
        File.ReadLines(SamplePrograms.PathOf($"tests/AsmDsl.Tests/Mips/Mars/{table}.txt"))
            .Select(line => line.Split(separator, StringSplitOptions.TrimEntries));
}

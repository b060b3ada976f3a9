using System.Numerics;
using AsmDsl.Tests.Support;
using CsCheck;
using static System.FormattableString;

namespace AsmDsl.Tests.Ibcm;

public class IbcmTests
{
    [Theory]
    [InlineData("halt\nreadH\nreadC\nprintH\nprintC\nnot\nnop", "0000 1000 1400 1800 1C00 A000 B000")]
    [InlineData("shiftL 1\nshiftR F\nrotL 3\nrotR a", "2001 240F 2803 2C0A")]
    [InlineData("load 10\nstore FFF\nadd 0x20\nsub abc\nand 1\nor 2\nxor 3", "3010 4FFF 5020 6ABC 7001 8002 9003")]
    [InlineData("a: jmp b\nb: jmpe a\njmpl b+1\nbrl a", "C001 D000 E002 F000")]
    [InlineData("dw\ndw 5000\ndw C000\ndw -1\nend: dw 3000+end", "0000 5000 C000 FFFF 3004")]
    [InlineData("face: load face ; a label wins over a number\nadd: add add // so too here\nload cafe-C000", "3000 5001 3AFE")]
    public void SymbolicSourceAssembles(string source, string words) => Assert.Equal(words, Assembled.From("ibcm", source).Hex());

    [Theory]
    [InlineData("load 1000", "ASM1001 1:6")]
    [InlineData("shiftL 10", "ASM1001 1:8")]
    [InlineData("dw 10000", "ASM1001 1:4")]
    [InlineData("load b", "ASM0003 1:6")]
    [InlineData("mul 5", "ASM0002 1:1")]
    public void MistakesAreReported(string source, string finding) => Assert.Equal([finding], Assembled.From("ibcm", source + "\nhalt").Findings);

    [Fact]
    public void ShiftsAndRotatesAreOverSixteenBits() => Gen.Select(Gen.UShort, Gen.Int[0, 15]).Check(50, sample =>
    {
        var (word, n) = sample;
        var source = string.Concat("shiftL shiftR rotL rotR".Split(' ').Select(op => Invariant($"load v\n{op} {n:X}\nprintH\n"))) + Invariant($"halt\nv: dw 0x{word:X}");
        var doubled = word * 0x10001u;
        var expected = Invariant($"{(ushort)(word << n):x4}\n{word >> n:x4}\n{(ushort)BitOperations.RotateLeft(doubled, n):x4}\n{(ushort)BitOperations.RotateRight(doubled, n):x4}\n");
        Assert.Equal(expected, Running.Run("ibcm", source).Output);
    });

    [Theory]
    [InlineData("readH\nprintH\nreadH\nprintH", "a 0xFfFe", "000a\nfffe\n")]
    [InlineData("readC\nprintH\nreadC\nprintH\nreadC\nprintC", "a\r\n b", "0061\n0020\nb\n")]
    [InlineData("readH\nprintC", "4142", "B\n")]
    [InlineData("readH\ndw 2011\nprintH", "1", "0002\n")]
    [InlineData("nop\nbrl next\nnext: printH", "", "0002\n")]
    public void ProgramsReadAndWrite(string source, string input, string output) => Assert.Equal(output, Running.Run("ibcm", source, input).Output);

    [Theory]
    [InlineData("readH", "10000", FaultKind.InvalidInput)]
    [InlineData("readH", "xyz", FaultKind.InvalidInput)]
    [InlineData("readC", "\n", FaultKind.EndOfInput)]
    [InlineData("readH\nstore FFF\njmp FFF", "B000", FaultKind.InvalidAddress)]
    [InlineData("readH\nstore FFF\njmp FFF", "D000", FaultKind.InvalidAddress)]
    public void BadInputAndRunningPastTheEndFault(string source, string input, FaultKind kind) => Assert.Equal(kind, Running.Fault("ibcm", source, input).Kind);

    [Fact]
    public void TheLastWordIsOrdinaryMemoryToAWholeProgram() => Assert.Equal(2, Running.Run("ibcm", "jmp FFF").Steps);

    [Fact]
    public void ACallFindsItsArgumentsAtTheEndOfMemory()
    {
        var machine = Running.Load("ibcm", "minus: or jump\nstore back\nload FFF\nsub FFE\nback: halt\njump: dw C000");
        Assert.Equal((-5, 7), (machine.Call<int>("minus", 3, 8), machine.Call<int>("minus", 9, 2)));
    }

    [SharedFact]
    public void TheGuidesSummationAddsOneToN() => Assert.Equal("13ba\n", InMemory.Load("ibcm", "sum.ibcm", Listing(385, 409)).Run("64").Output);

    [SharedFact]
    public void TheGuidesArrayProgramSumsThroughABuiltInstruction()
    {
        var program = InMemory.Load("ibcm", "array.ibcm", Listing(427, 461) + "0005\n0010\nFFFF\n");

        Assert.Empty(program.Findings);
        Assert.Equal("0014\n", program.Run("23 3").Output);
    }

    [SharedFact]
    public void TheGuidesTraceGivesTheStatedAccumulators()
    {
        var words = SharedFolder.SpecLines("002", 208, 214).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split('|')[3].Trim());
        var machine = InMemory.Load("ibcm", "trace.ibcm", string.Join('\n', words)).Load();
        var trace = new List<int>();
        while (trace.Count < 8 && machine.Step())
        {
            trace.Add(machine.GetRegister<ushort>("accumulator"));
        }

        Assert.Equal([0x3000, 0x6000, 0x1000, 0x9003, 0x6FFC, 0x6FFC, 0x0007, 0x0007], trace);
    }

    [SharedTheory]
    [InlineData(6, 7)]
    [InlineData(-3, 0)]
    [InlineData(2, 1243)]
    public void TheGuidesRecursiveRoutineMultiplies(short x, short y)
    {
        // The guide prints the routine alone, from 027. This supplies its variables and a caller that has pushed both operands.
        string[] caller = ["C00B", "0FFD", "0000", "3000", "4000", "C000", "0000", "0001", "0002", "0003", "0000", "1000", "4FFE", "1000", "4FFF", "F027", "1800"];

        // The scan has rows of noise between the real ones.
        var routine = (SharedFolder.SpecLines("002", 535, 579) + SharedFolder.SpecLines("002", 586, 630))
            .Split('\n')
            .Where(row => row.StartsWith('|'))
            .Select(row => row.Split('|')[1].Replace(" ", string.Empty, StringComparison.Ordinal))
            .Where(word => word.Length == 4 && word is not ("2006" or "1002" or "1027" or "4000" or "40.6"));
        var words = caller.Concat(Enumerable.Repeat("0000", 0x27 - caller.Length)).Concat(routine);

        Assert.Equal(Invariant($"{(short)(x * y):x4}\n"), InMemory.Load("ibcm", "mult.ibcm", string.Join('\n', words)).Run(Invariant($"{x:x} {y:x}")).Output);
    }

    private static string Listing(int first, int last) => SharedFolder.SpecLines("002", first, last).Replace('|', ' ');
}

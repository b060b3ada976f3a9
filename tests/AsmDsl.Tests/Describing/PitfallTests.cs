using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>What comes naturally to someone who describes a machine or writes for one, and must not go wrong in silence.</summary>
public class PitfallTests
{
    private const string Pairs = """
        format 1
        machine pairs
        memory mem: 65536 cells of 8 bits, little endian
        word 16 bits
        registers A, B, H, L: 8 bits
        register SP: 16 bits
        register HL = cat(H, L)
        register AB = cat(A, B)
        registers x, y: 32 bits
        flag C
        operand r: 2 bits, register A, B, H, L
        operand n: 8 bits
        operand nn: 16 bits
        operand rel: 8 bits, relative to next
        convention
            stack SP
            link stack
            arguments HL
            result HL
            preserved AB
        instructions
            halt        | 0x00         | | halt
            ld r, n     | 0001 00 r n  | | r = n
            ld A, (nn)  | 0x20 nn      | | A = mem[nn]
            ld ALL, nn  | 0x21 nn      | | HL = nn
            st r, (nn)  | 0011 00 r nn | | mem[nn] = r
            add #n      | 0x23 n       | | A = A + n
            ret         | 0x24         | | SP = SP + 2; return mem[SP - 2, 2]
            inc         | 0x25         | | HL = HL + 1
            test rel    | 0x26 rel     | | nothing
        """;

    private const string Fixed = """
        format 1
        machine fixed
        memory mem: 256 cells of 8 bits, little endian
        instructions
            halt | 0x0000 | | halt
            hop  | 0x0100 | | skip
        """;

    [Theory]
    [InlineData("ld A, (5)", "200500")]
    [InlineData("ld A, 5", "1005")]
    [InlineData("ld B, (1 + 2) * 3", "1109")]
    [InlineData("ld B, (1) + (2)", "1103")]
    [InlineData("add #(1 + 2)", "2303")]
    [InlineData(".byte (1 + 2)", "03")]
    public void RoundBracketsStillGroup(string source, string bytes) =>
        Assert.Equal(bytes, Described.From(Pairs).Assemble(source).Hex().Replace(" ", string.Empty));

    [Theory]
    [InlineData("ld B, (5)", "ASM0001 1:7")]
    [InlineData("ld ALL,(5) ; note", "ASM0001 1:8")]
    public void ALoadThatTheMachineLacksIsNotTakenForAConstant(string source, string finding) =>
        Assert.Equal([finding], Described.From(Pairs).Assemble(source).Findings);

    [Theory]
    [InlineData("pc = pc + rel", "write only rel")]
    [InlineData("goto next + (signed(rel) << 1)", "write only rel")]
    [InlineData("goto here + 2 + 2 * rel", "write only rel")]
    [InlineData("C = A + B > 255", "as in unsigned(a) + unsigned(b)")]
    [InlineData("C = unsigned(A + B) > 255", "never true")]
    [InlineData("let sum = A + B; C = unsigned(sum) >= 0x100", "never true")]
    [InlineData("C = unsigned(A - B) < 0", "as in unsigned(a) - unsigned(b)")]
    [InlineData("C = signed(A - B) < -128", "never true")]
    public void AMeaningThatCanOnlyBeWrongIsRefused(string meaning, string message) =>
        Assert.Contains(message, Assert.Single(Described.Read(WithTest(meaning)).Mistakes).Message);

    // With both factors 2^32 - 1, the product is 2^64 - 2^33 + 1.
    [Theory]
    [InlineData("product > 0xFFFFFFFF", "1")]
    [InlineData("product >> 32", "4294967294")]
    [InlineData("product / unsigned(x)", "4294967295")]
    [InlineData("product % 10", "5")]
    [InlineData("unsigned(x) * unsigned(bits(1, 32)) > -1", "1")]
    public void AProductOfUnsignedWordsHasNoSign(string value, string expected)
    {
        var machine = Described.From(WithTest($"x = -1; y = -1; let product = unsigned(x) * unsigned(y); print_number({value})"));

        Assert.Equal(expected, machine.Assemble("test 0\nhalt").Run().Output);
    }

    [Fact]
    public void InstructionsOfOneSizeNeedAUnit()
    {
        Assert.Contains("'unit 16 bits'", Assert.Single(Described.Read(Fixed).Mistakes).Message);
        Assert.Empty(Described.Read(Fixed + "\nunit 16 bits").Mistakes);
        Assert.Empty(Described.Read(Fixed + "\nunit 8 bits").Mistakes);
    }

    [Fact]
    public void APairInAConventionStandsForItsParts()
    {
        var convention = Described.From(Pairs).Convention;

        Assert.Equal(["H", "L"], convention.ArgumentRegisters.Select(register => register.Name));
        Assert.Equal(["H", "L"], convention.ResultRegisters.Select(register => register.Name));
        Assert.Equal(["A", "B"], convention.CalleeSaved.Select(register => register.Name));
        Assert.Contains("'word 16 bits'", Described.Read(Pairs.Replace("word 16", "word 8")).Mistakes[0].Message);
    }

    [Theory]
    [InlineData("ld A, 0")]
    [InlineData("ld B, 1")]
    public void ACheckedRunSeesASmallNumberInAPreservedByte(string statement)
    {
        var image = Assembler.Assemble(MachineDescription.Parse(Pairs, "pairs.machine"), $"f: {statement}\nret").GetImageOrThrow();
        var machine = new Simulator(image, new RunOptions { Checked = true });

        Assert.Equal(FaultKind.RegisterNotRestored, Assert.Throws<MachineFaultException>(() => machine.Call("f", 1)).Kind);
    }

    [Fact]
    public void ANumberThatACommentHidesIsPointedOut()
    {
        var tiny = Described.Example("tiny");

        Assert.Equal(["ASM0010 2:7"], tiny.Assemble("halt\n.word #5").Findings);
        Assert.Empty(tiny.Assemble("halt\n.word # 5 is to come").Findings);
        Assert.Contains("# starts a comment", Assert.Single(tiny.Assemble("li r0, #5\nhalt").Diagnostics).Message);
    }

    [Fact]
    public void ASegmentAfterTheEndIsPointedOut()
    {
        var machine = Described.From(Described.TextOf("tiny") + "\nsource like lc-3");

        Assert.Equal(["ASM0010 4:2"], machine.Assemble(" .ORIG x0\n halt\n .END\n .orig x40\n .FILL 1\n .END").Findings);
        Assert.Empty(machine.Assemble(" .ORIG x0\n halt\n .ORIG x40\n .FILL 1\n .END\n; .ORIG x80").Findings);
    }

    [Fact]
    public void ARegisterOfAnotherListIsNotCalledNoRegister() =>
        Assert.Contains("one of A, B, H, L", Assert.Single(Described.From(Pairs).Assemble("st HL, (5)").Diagnostics).Message);

    private static string WithTest(string meaning) => Pairs.Replace("0x26 rel     | | nothing", $"0x26 rel | | {meaning}");
}

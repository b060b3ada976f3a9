using AsmDsl.Tests.Support;
using CsCheck;
using static System.FormattableString;

namespace AsmDsl.Tests.Anna;

public class AnnaTests
{
    [Theory]
    [InlineData("anna", "add r1 r2 r3\nsub r1 r2 r3\nand r1 r2 r3\nor r1 r2 r3\nnot r1 r2", "0298 0299 029A 029B 0284")]
    [InlineData("anna", "jalr r3 r5\nin r1\nout r1\n.halt", "1740 2200 3200 3000")]
    [InlineData("anna", "ADD R1 R2 R3\nSub r1 r2 r3", "0298 0299")]
    [InlineData("anna", "addi r1 r2 -32\nshf r1 r2 0x3e\nlw r1 r2 +31\nsw r1 r2 0", "42A0 52BE 629F 7280")]
    [InlineData("anna", "lui r1 0x80\nlui r1 5\nlui r1 1500\nlli r1 1500\nlui r1 -1\nlli r1 0xff", "9280 9200 9205 82DC 92FF 82FF")]
    [InlineData("anna", "1st: beq r1 &1st\nbne r1 0\nbgt r1 -128\nbge r1 0x80\nblt r1 127\nble r0 &end\nend: .fill &end", "A2FF B200 C280 D280 E27F F000 0006")]
    [InlineData("anna-plus", "lui r1 0x80\nlui r1 0x8000\nlwi r1 0x1234\nlli r1 0b11", "9200 9280 8234 9212 8203")]
    [InlineData("anna-plus", "outs r1\noutn r1\nhalt\nmul r1 r2 r3\ndiv r1 r2 r3\nmod r1 r2 r3", "3201 3202 3000 029D 029E 029F")]
    [InlineData("anna-plus", "a: push r7 r1\npop r7 r1\nmov r1 r2\njmp r1\nbr &a", "73C0 4FFF 4FC1 63C0 0280 1200 A0F9")]
    [InlineData("anna-plus", ".ralias rFP r6\n/* a\n b */\nlw r1 rFP-3\nlw r1 r6+3#c\n.frame \"x y\"\nsw r1 r2", "63BD 6383 7280")]
    [InlineData("anna-plus", "k: .def -5\n.fill 1 -2 &k &s\ns:\n.cstr \"#  :\\n\"", "0001 FFFE FFFB 0004 0023 0020 0020 003A 000A 0000")]
    public void SourceAssembles(string machine, string source, string words) => Assert.Equal(words, Assembled.From(machine, source).Hex());

    [Theory]
    [InlineData("anna", "addi r1 r1 32", "ASM1001 1:12")]
    [InlineData("anna", "addi r1 r1 0x40", "ASM1001 1:12")]
    [InlineData("anna", "lui r1 0x8000", "ASM1001 1:8")]
    [InlineData("anna", ".fill 32768", "ASM1001 1:7")]
    [InlineData("anna", "beq r1 128", "ASM1003 1:8")]
    [InlineData("anna", "a: lw r1 r1 &a", "ASM1004 1:13")]
    [InlineData("anna", "a: beq r1 a", "ASM0001 1:11")]
    [InlineData("anna", "add r1, r2, r3", "ASM0001 1:7")]
    [InlineData("anna", "add r1 r2 r8", "ASM0001 1:11")]
    [InlineData("anna", "mul r1 r2 r3", "ASM0002 1:1")]
    [InlineData("anna-plus", "lwi r1 0x10000", "ASM1001 1:8")]
    [InlineData("anna-plus", "jalr r1", "ASM0001 1:8")]
    [InlineData("anna-plus", ".def 5", "ASM0001 1:1")]
    [InlineData("anna-plus", ".ralias sp r7", "ASM0001 1:9")]
    public void MistakesAreReported(string machine, string source, string finding) => Assert.Equal([finding], Assembled.From(machine, source + "\n.halt").Findings);

    [Theory]
    [InlineData("a.asm", ".ralias rS r7\nk: .def 9\na: lwi rS &k # top\npush rS r1\nlw r1 rS-1\nbgt r1 &a\nhalt\n.org 0x20\n.fill 1 &a\n.cstr \"hi\"")]
    [InlineData("a.mem", "# ANNA-IMG:1.0\n:0000\n2200 3200 3000\n:0010\n002A")]
    public void DamageIsSurvived(string path, string text) => Damage.AssertIsSurvived("anna-plus", path, text);

    [Fact]
    public void AnAdditionOfAnnaPlusIsNamedAsOne() =>
        Assert.EndsWith("the machine anna-plus", Assembled.From("anna", "lwi r1 5\n.halt").Diagnostics.Single().Message, StringComparison.Ordinal);

    [Fact]
    public void ArithmeticIsSignedAndWraps()
    {
        var operations = string.Concat("add sub and or mul div mod".Split(' ').Select(op => $"{op} r3 r1 r2\nout r3\n"));
        var program = Assembled.From("anna-plus", $"in r1\nin r2\n{operations}shf r3 r1 -2\nout r3\nshf r3 r1 3\nout r3\nshf r3 r1 -32\nout r3\nhalt");
        var words = Gen.OneOf(Gen.Short, Gen.OneOf<short>(short.MinValue, short.MaxValue, -1));
        Gen.Select(words, words.Where(b => b != 0)).Check(200, sample =>
        {
            var (a, b) = sample;
            int[] expected = [a + b, a - b, a & b, a | b, a * b, a / b, a % b, (ushort)a >> 2, a << 3, 0];
            Assert.Equal(string.Concat(expected.Select(value => Invariant($"{(short)value}\n"))), program.Run(Invariant($"{a} 0x{b:x}")).Output);
        });
    }

    [Theory]
    [InlineData("beq", "010")]
    [InlineData("bne", "101")]
    [InlineData("bgt", "001")]
    [InlineData("bge", "011")]
    [InlineData("blt", "100")]
    [InlineData("ble", "110")]
    public void BranchesCompareWithZero(string branch, string taken)
    {
        var program = Assembled.From("anna-plus", $"in r1\nlli r2 1\n{branch} r1 1\nlli r2 0\noutn r2\nhalt");
        Assert.Equal(taken, program.Run("-32768").Output + program.Run("0").Output + program.Run("32767").Output);
    }

    [Theory]
    [InlineData("lli r0 5\noutn r0\nhalt", "0")]
    [InlineData("lli r1 &a\njalr r1 r1\nhalt\na: outn r1\nhalt", "2")]
    [InlineData(".fill 0xF000\noutn r0\nhalt", "0")]
    [InlineData("lwi r1 &s\nouts r1\nhalt\ns: .org 0x200\n.cstr \"hi\"", "hi")]
    public void TheGuideWinsWhereItsToolsDiffer(string source, string output) => Assert.Equal(output, Running.Run("anna-plus", source).Output);

    [Fact]
    public void ARunStartsAtZeroAndWrapsRound()
    {
        Assert.Equal(0x11, Running.Run("anna-plus", ".org 0x10\nhalt").Steps);
        Assert.Equal(1 + 0xFFFE + 2, Running.Run("anna", "beq r1 &on\n.halt\non: lli r1 1").Steps);
    }

    [Theory]
    [InlineData("anna-plus", "mod r1 r1 r2", "", FaultKind.DivideByZero)]
    [InlineData("anna", ".fill 0x029D", "", FaultKind.IllegalInstruction)]
    [InlineData("anna", "in r1", "65536", FaultKind.InvalidInput)]
    [InlineData("anna", "in r1", "ff", FaultKind.InvalidInput)]
    public void FaultsHaveTheirKind(string machine, string source, string input, FaultKind kind) => Assert.Equal(kind, Running.Fault(machine, source, input).Kind);

    [Theory]
    [InlineData("anna", 0x8000)]
    [InlineData("anna-plus", 0x7FFE)]
    public void ArgumentsLieAboveTheFramePointer(string id, int frame)
    {
        var machine = Running.Load(id, "minus: lw r1 r7 1\nlw r2 r7 2\nsub r4 r1 r2\nadd r3 r7 r0\njalr r5 r0");

        Assert.Equal((-5, 7), (machine.Call<int>("minus", 3, 8), machine.Call<int>("minus", 9, 2)));
        Assert.Equal(frame, machine.GetRegister<ushort>("r3"));
    }

    [Fact]
    public void AnImageHasRowsOfEightAndNoTrailingZeros()
    {
        var text = Assembled.From("anna-plus", "in r1\nout r1\nhalt\n.org 8\n.fill 0xabc 0 0").ObjectText();

        Assert.Equal("# ANNA-IMG:1.0\n:0000\n2200 3200 3000 0000 0000 0000 0000 0000\n0ABC\n", text);
        Assert.Equal("-7\n", InMemory.Load("anna", "image", text).Run("-7").Output);
    }

    [Fact]
    public void AnImageMaySetItsAddress() => Assert.Equal("42\n", InMemory.Load("anna", "a.mem", ":0000\r\n6210 3200 3000\r\n\r\n:0010\r\n002a").Run().Output);

    [Theory]
    [InlineData("# ANNA-IMG:1.0\n:0000\n3000 32G0", "ASM0009 3:6")]
    [InlineData("# ANNA-IMG:1.0\n:10000\n3000", "ASM0009 2:2")]
    [InlineData("# ANNA-IMG:2.0\n3000", "ASM0009 1:1")]
    [InlineData(":FFFF\n3000 3000", "ASM0008 2:6")]
    public void DamageIsLocated(string text, string finding) => Assert.Equal([finding], InMemory.Load("anna", "a.mem", text).Findings);
}

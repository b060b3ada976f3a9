using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Assembling;

public sealed class ExpressionTests
{
    // The words are those that GNU as 2.40 assembles.
    [Theory]
    [InlineData("1+2*3", "00000007")]
    [InlineData("(1+2)*3", "00000009")]
    [InlineData("10-3-2", "00000005")]
    [InlineData("100/10/5", "00000002")]
    [InlineData("7%4*2", "00000006")]
    [InlineData("1+2<<3", "00000011")]
    [InlineData("1<<2*3", "0000000C")]
    [InlineData("256>>2>>1", "00000020")]
    [InlineData("1|2+3", "00000006")]
    [InlineData("6&3+1", "00000003")]
    [InlineData("1|6&2", "00000002")]
    [InlineData("5^1|2", "00000006")]
    [InlineData("2*3|1", "00000007")]
    [InlineData("-7/2", "FFFFFFFD")]
    [InlineData("-7%3", "FFFFFFFF")]
    [InlineData("~5&0xff", "000000FA")]
    [InlineData("-~3", "00000004")]
    [InlineData("3<5", "FFFFFFFF")]
    [InlineData("3>5", "00000000")]
    [InlineData("2+2==4", "FFFFFFFF")]
    [InlineData("1<>2", "FFFFFFFF")]
    [InlineData("3<=3&&4>=5", "00000000")]
    [InlineData("0||7", "00000001")]
    [InlineData("1||0&&0", "00000001")]
    [InlineData("1<2==-1", "FFFFFFFF")]
    [InlineData("010", "00000008")]
    [InlineData("0b101", "00000005")]
    [InlineData("0xFf", "000000FF")]
    [InlineData("'a'+1", "00000062")]
    [InlineData("'\\n'", "0000000A")]
    [InlineData("- - 4", "00000004")]
    [InlineData("1 /* two */ + 3", "00000004")]
    [InlineData("0x7fffffff+1", "80000000")]
    public void ValuesAreThoseOfGnuAs(string expression, string word) =>
        Assert.Equal(word, Assembled.From("sparc", $".word {expression}").Hex());

    [Fact]
    public void ALaterSymbolGivesWhatArithmeticDoes() =>
        Gen.Select(Gen.Int[-9999, 9999], Gen.Int[-9999, 9999], Gen.Int[1, 99]).Check(50, values =>
        {
            var (a, b, c) = values;
            Assert.Equal($"{((a - b) * c) + (a / c):X8}", Assembled.From("sparc", $".word (a-b)*c+a/c\na = {a}\nb = {b}\nc = {c}").Hex());
        });

    [OracleFact("sparc64-linux-gnu-as", "sparc64-linux-gnu-objcopy")]
    public void RandomExpressionsAgreeWithGnuAs()
    {
        string[] operators = ["+", "-", "*", "&", "|", "^", "==", "<>", "<", ">=", "&&", "||", "/3+", "%7-", "<<2+"];
        var random = new Random(1);
        var source = string.Concat(Enumerable.Range(0, 500).Select(_ => $".word ({Make(4)}) & 0xffffffff\n"));
        using var workspace = new Workspace();
        workspace.Write("a.s", source);
        workspace.Check("sparc64-linux-gnu-as", "-32", "a.s", "-o", "a.o");
        workspace.Check("sparc64-linux-gnu-objcopy", "-O", "binary", "-j", ".text", "a.o", "a.bin");

        var gnuWords = File.ReadAllBytes(workspace.PathOf("a.bin")).Chunk(4).Select(Convert.ToHexString);
        Assert.Equal(gnuWords, Assembled.From("sparc", source).Hex().Split(' '));

        string Make(int depth) => random.Next(depth == 0 ? 1 : 6) switch
        {
            0 => $"{random.Next(10)}",
            1 => $"{"-~"[random.Next(2)]}({Make(depth - 1)})",
            _ => $"{Make(depth - 1)} {operators[random.Next(operators.Length)]} {Make(depth - 1)}",
        };
    }

    [Theory]
    [InlineData(".word 4/(2-2)", "ASM0005 1:7")]
    [InlineData(".word 1 + 8/zero\nzero = 0", "ASM0005 1:11")]
    [InlineData(".xword 0x7fffffffffffffff+1", "ASM0005 1:8")]
    [InlineData(".word 0x1ffffffffffffffff", "ASM1001 1:7")]
    [InlineData(".word 089", "ASM0001 1:7")]
    [InlineData(".word (1+2", "ASM0001 1:11")]
    [InlineData(".byte 256", "ASM1001 1:7")]
    [InlineData(".byte -129", "ASM1001 1:7")]
    public void AnExpressionWithNoValueIsOneError(string source, string finding) =>
        Assert.Equal([finding], Assembled.From("sparc", source).Findings);
}

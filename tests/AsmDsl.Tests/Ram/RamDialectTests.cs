using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Ram;

public class RamDialectTests
{
    [Theory]
    [InlineData("write =0FFh\nwrite =FFh\nwrite =-17o\nwrite =12d\nwrite =11B\nwrite =0b11\nwrite =0x1b\n", "255 255 -15 12 3 3 27")]
    [InlineData("each: .register 2\nwrite =each\nwrite ='A'\n", "2 65")]
    [InlineData("jmp the-end?--skip\nwrite =1\nthe-end?: write =2--two\n/* a\n b */ halt--stop\n", "2")]
    [InlineData("; note\n<input> 1\njump 3\n\nwrite =1\nwrite =2\n", "2")]
    [InlineData("jump 2\nwrite =1\n2: write =2\n", "2")]
    [InlineData("<INPUT> 4 -5\nread 1\nread 2\n<input> 10h\nread 3\nread 4\nwrite 1\nwrite 2\nwrite 3\nwrite 4\n", "4 -5 16 99")]
    [InlineData("<input> 'hello' \"5.5\"\nread 1\nread 0\njz no\nstore 2\nwrite 2\nwrite 1\nwrite =\"x\"\nno: halt\n", "5.5 hello x")]
    public void TheDialectsOfTheSimulatorsAreRead(string source, string output) =>
        Assert.Equal(output, Running.Run("ram", source, "99").Output.TrimEnd().Replace('\n', ' '));

    [Fact]
    public void ANumberPastTheLastCommandIsUndefined() => Assert.Equal(["ASM0003 1:6"], Assembled.From("ram", "jump 9\nhalt\n").Findings);

    [Theory]
    [InlineData("load ='ab'\nadd =1\n")]
    [InlineData("<input> 'ab' 1\nread 1\nread 2\nload =2\nmul *2\n")]
    public void ArithmeticOnATextIsAFault(string source) =>
        Assert.Contains("'ab' is a text", Running.Fault("ram", source).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(7, 2, 3)]
    [InlineData(-7, 2, -4)]
    [InlineData(7, -2, -4)]
    [InlineData(-7, -2, 3)]
    [InlineData(-1, 2, -1)]
    [InlineData(-6, 2, -3)]
    public void DivisionRoundsDownUnlessASettingTruncates(int dividend, int divisor, int floor)
    {
        const string Source = "read 0\nread 1\ndiv 1\nwrite 0\n";

        Assert.Equal($"{floor}\n", Running.Run("ram", Source, $"{dividend} {divisor}").Output);
        Assert.Equal($"{dividend / divisor}\n", Running.Run("ram+truncate", Source, $"{dividend} {divisor}").Output);
    }
}

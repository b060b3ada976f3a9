using AsmDsl.Devices;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Mips;

public class MarsDeviceTests
{
    private const string Message = ".data\nask: .asciiz \"n=\"\nroom: .asciiz \"....\"\n.text\nla $a0, ask\n";
    private const string Poll = "lui $s0, 0xffff\nwait: lw $t0, ($s0)\nbeqz $t0, wait\n";

    [Theory]
    [InlineData(0x10000000)]
    [InlineData(0x10040000)]
    [InlineData(0xFFFF0000)]
    public void AWordColoursAUnitWithoutBeingReserved(long start)
    {
        var id = $"mips-mars+bitmap-base={start}+bitmap-width=64+bitmap-height=32+bitmap-unit=8+bitmap-unit-height=4";
        var machine = Running.Load(id, $"li $t0, {start}\nli $t1, 0x123456\nsw $t1, 0($t0)\nsw $t1, 36($t0)\nsw $t1, 4096($t0)");
        machine.Run();

        var picture = machine.GetPicture();
        Assert.Equal((64, 32), (picture.Width, picture.Height));
        Assert.Equal([0x123456, 0, 0x123456, 0x123456, 0], [picture[7, 3], picture[8, 3], picture[8, 4], picture[15, 7], picture[15, 8]]);
    }

    [Theory]
    [InlineData("li $a0, 8\nli $v0, 9\nsyscall\nsw $gp, ($v0)", false)]
    [InlineData("sw $gp, 0x10010400", true)]
    public void UsingTheHeapIsNotDrawing(string source, bool hasDrawn)
    {
        var machine = Running.Load("mips-mars", source);
        machine.Run();

        Assert.Equal(hasDrawn, machine.Processor.Board.Find<IGraphicScreen>()!.HasDrawn);
    }

    [Fact]
    public void SpimHasNoMemoryBeyondItsConsole() => Assert.Equal(FaultKind.InvalidAddress, Running.Fault("mips", "sw $gp, 0xffff0010").Kind);

    [Theory]
    [InlineData("lw $a0, 4($s0)\nlw $a0, 4($s0)", "a")]
    [InlineData("sw $zero, ($s0)\nagain: lw $t0, ($s0)\nbeqz $t0, again\nlbu $a0, 4($s0)", "b")]
    public void AKeyCanBeReadTwiceOrDismissed(string source, string output) =>
        Assert.Equal(output, Running.Run("mips-mars", Poll + source + "\nli $v0, 11\nsyscall", "ab").Output);

    [Theory]
    [InlineData("mips")]
    [InlineData("mips-mars")]
    public void ACharacterThatIsSentTooSoonIsLost(string id) =>
        Assert.Equal("a", Running.Run(id, "lui $s0, 0xffff\nli $t0, 'a'\nsw $t0, 12($s0)\nsw $t0, 12($s0)").Output);

    [Fact]
    public void TheDisplayClearsAndMovesItsCursor()
    {
        int[] words = ['x', 12, 'a', '\n', 'b', (3 << 20) | (1 << 8) | 7, 'c'];
        var sends = words.Select(word => $"li $t0, {word}\nsw $t0, 0xffff000c\nnop\nnop\nnop\n");
        var machine = Running.Load("mips-mars", string.Concat(sends));

        Assert.Equal("xa\nbc", machine.Run().Output);
        Assert.Equal(["a", "b  c", ""], machine.GetTextRows().Take(3));
    }

    [Fact]
    public void SleepsAndNotesMoveTheClock()
    {
        var machine = Running.Load("mips-mars", "li $a0, 60\nli $a1, 500\nli $v0, 33\nsyscall\nli $v0, 32\nsyscall\nli $v0, 30\nsyscall");
        machine.Run();

        Assert.Equal(560, machine.GetRegister<int>("$a0"));
        Assert.Equal("note 60 for 500 ms", Assert.Single(machine.GetSounds()).Name);
    }

    [Theory]
    [InlineData(50, "yes\n", "$a0", 0, 0)]
    [InlineData(50, "N\n", "$a0", 1, 0)]
    [InlineData(50, "", "$a0", 2, 0)]
    [InlineData(51, "-12\n", "$a0", -12, 0)]
    [InlineData(51, "1.5\n", "$a0", 0, -1)]
    [InlineData(51, "", "$a0", 0, -2)]
    [InlineData(52, "\n", "$f0", 0, -3)]
    [InlineData(52, "1.5\n", "$f0", 0x3FC00000, 0)]
    [InlineData(53, "1.5\n", "$f1", 0x3FF80000, 0)]
    public void ADialogTakesALine(int call, string input, string register, int value, int status)
    {
        var machine = Running.Load("mips-mars", $"{Message}li $v0, {call}\nsyscall");

        Assert.Equal("n=\n", machine.Run(input).Output);
        Assert.Equal((value, status), (machine.GetRegister<int>(register), machine.GetRegister<int>("$a1")));
    }

    [Theory]
    [InlineData("ab\n", "ab\n", 0)]
    [InlineData("abc\n", "abc", 0)]
    [InlineData("abcd\n", "abc", -4)]
    [InlineData("\n", "....", -3)]
    public void ADialogStoresTheTextThatFits(string input, string stored, int status)
    {
        var machine = Running.Load("mips-mars", Message + "la $a1, room\nli $a2, 4\nli $v0, 54\nsyscall\nla $a0, room\nli $v0, 4\nsyscall");

        Assert.Equal("n=\n" + stored, machine.Run(input).Output);
        Assert.Equal(status, machine.GetRegister<int>("$a1"));
    }

    [Theory]
    [InlineData(55, "li $a1, 1", "n=\n")]
    [InlineData(56, "li $a1, -3", "n=-3\n")]
    [InlineData(57, "li.s $f12, 12.0", "n=12.0\n")]
    [InlineData(58, "li.d $f12, 2.7", "n=2.7\n")]
    [InlineData(59, "la $a1, room", "n=....\n")]
    public void AMessageIsALineOfOutput(int call, string value, string output) =>
        Assert.Equal(output, Running.Run("mips-mars", $"{Message}{value}\nli $v0, {call}\nsyscall").Output);
}

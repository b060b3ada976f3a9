using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Mips;

public sealed class MipsRunTests
{
    private const string PrintV0 = "move $a0, $v0; li $v0, 1; syscall; li $a0, ' '; li $v0, 11; syscall;";
    private const string ReadInt = "li $v0, 5; syscall;" + PrintV0, ReadChar = "li $v0, 12; syscall;" + PrintV0, Grow = "li $v0, 9; syscall;" + PrintV0;
    private const string ReadText = "la $a0, text; li $v0, 8; syscall; li $v0, 4; syscall;", Text = "\n.data\ntext: .space 32";

    private static readonly RunOptions Checked = new() { Checked = true };

    // As SPIM 8.0 prints them.
    [Theory]
    [InlineData(ReadInt + ReadInt + ReadInt + ReadInt + ReadInt, "12 13\nabc\n 0x10\n99999999999\n", "12 0 0 1215752191 0 ")]
    [InlineData(ReadChar + "li $a1, 3;" + ReadText + "li $a1, 30;" + ReadText + ReadChar + Text, "xhello\n", "120 hello\n10 ")]
    [InlineData("li $a0, 5;" + Grow + "li $a0, 1;" + Grow + "li $a0, 0;" + Grow + "li $a0, 8;" + Grow, "", "268566528 268566536 268566540 268566540 ")]
    [InlineData("li.s $f12, 1.0e20; li $v0, 2; syscall", "", "100000002004087734272.00000000")]
    [InlineData("li $v0, 7; syscall; mov.d $f12, $f0; li $v0, 3; syscall", "1e-7\n", "9.99999999999999955e-08")]
    [InlineData("li.d $f12, -0.0; li $v0, 3; syscall", "", "-0")]
    [InlineData("li $t0, 7; mtlo $t0; div $t0, $0; mflo $v0;" + PrintV0, "", "7 ")]
    [InlineData("main: move $v0, $a0;" + PrintV0 + "move $v0, $gp;" + PrintV0 + "jr $ra", "", "1 268468224 ")]
    public void SystemCallsBehaveAsInSpim(string source, string input, string output)
    {
        Assert.Equal(output, Running.Run("mips", source, input).Output);
        Assert.Equal(output, Running.Run("mips", source, input, Checked).Output);
    }

    // The random numbers are the first of java.util.Random with the seed 42.
    [Theory]
    [InlineData("li $a0, -2; li $v0, 34; syscall", "0xfffffffe")]
    [InlineData("li $a0, 5; li $v0, 35; syscall", "00000000000000000000000000000101")]
    [InlineData("li $a0, -1; li $v0, 36; syscall", "4294967295")]
    [InlineData("li $v0, 41; syscall; li $v0, 1; syscall", "-1170105035")]
    [InlineData("li $a1, 100; li $v0, 42; syscall; li $v0, 1; syscall", "30")]
    [InlineData("li $v0, 44; syscall; mov.d $f12, $f0; li $v0, 3; syscall", "0.72756368003286")]
    public void SystemCallsBehaveAsInMars(string source, string start) =>
        Assert.StartsWith(start, Running.Run("mips", "li $a0, 0; li $a1, 42; li $v0, 40; syscall;" + source).Output, StringComparison.Ordinal);

    [Fact]
    public void FilesAreWrittenAppendedToAndRead()
    {
        static string Use(int flags, int call, string buffer, int count) =>
            $"la $a0, name; li $a1, {flags}; li $v0, 13; syscall; move $a0, $v0; la $a1, {buffer}; li $a2, {count}; li $v0, {call}; syscall;"
            + "move $t0, $v0; li $v0, 16; syscall; move $v0, $t0;" + PrintV0;

        var machine = Running.Load("mips",
            Use(0, 14, "text", 1) + Use(1, 15, "name", 3) + Use(9, 15, "name", 2) + Use(0, 14, "text", 32) + Text + "\nname: .asciiz \"log\"", Checked);

        Assert.Equal("-1 3 2 5 ", machine.Run().Output);
        Assert.Equal("loglo", machine.Files.ReadAllText("log"));
    }

    // As SPIM 8.0 on Linux: O_TRUNC, O_APPEND, and O_CREAT with O_EXCL, each with O_WRONLY.
    [Theory]
    [InlineData(0x201, "-1 ")]
    [InlineData(0x401, "-1 ")]
    [InlineData(0xC1, "3 ")]
    public void OnlyLinuxsFlagForCreatingMakesAMissingFile(int flags, string output) => Assert.Equal(
        output, Running.Run("mips", $"la $a0, n; li $a1, {flags}; li $v0, 13; syscall;{PrintV0}\n.data\nn: .asciiz \"new\"").Output);

    [Fact]
    public void TheHeapStartsAfterLargeDataAndHoldsZeros() =>
        Assert.Equal("0 268632064 ", Running.Run("mips",
            $"li $a0, 8; li $v0, 9; syscall; move $s0, $v0; lw $v0, 4($s0);{PrintV0}move $v0, $s0;{PrintV0}\n.data\n.space 0x20000", "", Checked).Output);

    [Theory]
    [InlineData("li $t0, 0x7fffffff\naddi $t0, $t0, 1", FaultKind.Overflow)]
    [InlineData("li $t0, 0x80000000\nabs $t0, $t0", FaultKind.Overflow)]
    [InlineData("li $t0, 0x10000\nmulo $t0, $t0, 0x8000", FaultKind.Overflow)]
    [InlineData("li $t0, 0\nrem $t0, $t0, $t0", FaultKind.DivideByZero)]
    [InlineData("li $t0, 0\nlw $t0, ($t0)", FaultKind.InvalidAddress)]
    [InlineData("li $t0, 0\nsh $t0, 1($sp)", FaultKind.MisalignedAccess)]
    [InlineData("li $t0, 0\nteqi $t0, 0", FaultKind.UnhandledTrap)]
    [InlineData("li $v0, 99\nsyscall", FaultKind.UnhandledTrap)]
    [InlineData("li $a0, -4; li $v0, 9\nsyscall", FaultKind.MemoryLimit)]
    [InlineData("x: addi $sp, $sp, -4096\nsw $0, ($sp); b x; nop", FaultKind.StackOverflow)]
    public void AFaultStopsTheRunAtItsLine(string source, FaultKind kind) => Assert.All((string[])["mips", "mips-delayed"], machine =>
    {
        var fault = Running.Fault(machine, source);
        Assert.Equal((kind, 2), (fault.Kind, fault.Location.Line));
    });

    [Theory]
    [InlineData(-7, 2)]
    [InlineData(5, 5)]
    [InlineData(3, -9)]
    public void PseudoInstructionsMeanTheSameWithDelaySlots(int a, int b)
    {
        var (ua, ub) = ((uint)a, (uint)b);
        (string Operation, object Result)[] cases =
        [
            ("seq", a == b), ("sne", a != b), ("sge", a >= b), ("sle", a <= b), ("sgeu", ua >= ub), ("sleu", ua <= ub), ("div", a / b),
                ("remu", (int)(ua % ub)), ("mulo", a * b),
        ];
        var source = string.Concat(cases.Select(entry => FormattableString.Invariant($"li $v0, {a}; li $t1, {b}; {entry.Operation} $v0, $v0, $t1;{PrintV0}")));
        var expected = string.Concat(cases.Select(entry => FormattableString.Invariant($"{Convert.ToInt32(entry.Result, null)} ")));

        Assert.Equal(expected, Running.Run("mips", source).Output);
        Assert.Equal(expected, Running.Run("mips-delayed", source).Output);
    }

    [Theory]
    [InlineData("2.5", 2)]
    [InlineData("3.5", 4)]
    [InlineData("-2.7", -3)]
    [InlineData("-1e20", int.MaxValue)]
    public void RoundGoesToTheNearestEven(string value, int expected) =>
        Assert.Equal(expected, Running.Load("mips", $"f: li.s $f0, {value}; round.w.s $f0, $f0; mfc1 $v0, $f0; jr $ra").Call<int>("f"));

    [Theory]
    [InlineData(0, 0x04030201)]
    [InlineData(1, 0x05040302)]
    [InlineData(2, 0x06050403)]
    [InlineData(3, 0x07060504)]
    public void AnUnalignedLoadSetsItsWholeRegister(int offset, int expected)
    {
        var source = $".data\nb: .byte 1 2 3 4 5 6 7 8\n.text\nulw $t1, b+{offset}; move $v0, $t1;{PrintV0}";

        Assert.Equal($"{expected} ", Running.Run("mips", source, "", Checked).Output);
    }

    [Fact]
    public void CallsFollowO32()
    {
        var machine = Running.Load("mips", """
            sixth:  lw $v0, 20($sp); jr $ra
            wide:   move $v0, $a2; move $v1, $a3; jr $ra
            reals:  cvt.d.s $f0, $f12; add.d $f0, $f0, $f14; jr $ra
            late:   mtc1.d $a2, $f0; jr $ra
            """);

        Assert.Equal(6, machine.Call<int>("sixth", 1, 2, 3, 4, 5, 6));
        Assert.Equal(0x1234567890, machine.Call<long>("wide", 1, 0x1234567890));
        Assert.Equal(1.75, machine.Call<double>("reals", 0.5f, 1.25));
        Assert.Equal(0.1, machine.Call<double>("late", 1, 0.1));
    }

    [Theory]
    [InlineData("li $s0, 5", FaultKind.RegisterNotRestored)]
    [InlineData("addi $sp, $sp, -8", FaultKind.RegisterNotRestored)]
    [InlineData("move $a0, $t5; li $v0, 1; syscall", FaultKind.UnsetValue)]
    [InlineData("li $a0, 8; li $v0, 9; syscall; sw $0, 8($v0)", FaultKind.OutOfBounds)]
    public void ACheckedRunCatchesASlip(string body, FaultKind kind) => Assert.All((string[])["mips", "mips-delayed"], machine =>
        Assert.Equal(kind, Running.Fault(machine, $"main: jal f; nop; li $v0, 10; syscall\nf: {body}; jr $ra; nop", "", Checked).Kind));
}

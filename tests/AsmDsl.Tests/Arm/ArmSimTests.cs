using AsmDsl.Tests.Cli;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>The calls of ARMSim#. The expected values follow its source code; it was not run.</summary>
public class ArmSimTests
{
    // Prints r0 and the carry that the last call left.
    private const string Show = """

        show:   movcs r2, #'!'
                movcc r2, #' '
                mov r1, r0
                mov r0, #1
                swi 0x6b
                mov r0, r2
                swi 0
                mov pc, lr
                .data
        name:   .asciz "notes.txt"
        line:   .skip 8
        """;

    [Theory]
    [InlineData(" 12,-3\n+4", "12 -3 4 0!")]
    [InlineData("x 5 99999999999", "0!5 0!0!")]
    public void AnIntegerTakesTheCharacterAfterIt(string input, string output)
    {
        const string Source = ".rept 4\n mov r0, #0\n swi 0x6c\n bl show\n.endr\n swi 0x11";
        Assert.Equal(output, Running.Run("arm-armsim", Source + Show, input).Output);
    }

    [Fact]
    public void ALineIsCutToFitAndCountsItsZero()
    {
        const string Source = """
            .rept 3
                mov r0, #0
                ldr r1, =line
                mov r2, #4
                swi 0x6a
                bl show
                ldr r0, =line
                swi 2
            .endr
                swi 0x11
            """;
        Assert.Equal("3 ab4 lon0!lon", Running.Run("arm-armsim", Source + Show, "ab\r\nlonger\n").Output);
    }

    [Fact]
    public void FilesAreWrittenAndAppendedTo()
    {
        const string Source = """
            .irp mode, 0, 1, 2
                ldr r0, =name
                mov r1, #\mode
                swi 0x66
                mov r4, r0
                bl show
                mov r0, r4
                mov r1, #-\mode
                swi 0x6b
                ldr r1, =name
                swi 0x69
                swi 0x68
            .endr
                swi 0x68
                bl show
                swi 0x11
            """;
        using var shell = new Shell().With("a.s", Source + Show);

        Assert.Equal("-1!3 3 3!", shell.Run("run -m arm-armsim --files ~/ ~/a.s").Output);
        Assert.Equal("-1notes.txt-2notes.txt", shell.Read("notes.txt"));
    }

    [Theory]
    [InlineData("mov r0, pc\n bl show\n swi 0x11", "4104 ")]
    [InlineData("swi 0x11\nmain: adds r0, r9, #7\n bl show\n swi 0x11", "7 ")]
    [InlineData("mov r0, #0\n mov r1, #5\n swi 0x6b\n mov r0, #0x18\n swi 0x123456", "5")]
    [InlineData("mov r0, #8\n swi 0x12\n mov r1, #6\n str r1, [r0, #4]\n ldr r0, [r0, #4]\n bl show\n swi 0x13\n swi 0x11", "6 ")]
    [InlineData("mvn r0, #0\n swi 0x12\n bl show\n swi 0x11", "0!")]
    [InlineData("mov sp, #0x5400\n mov r1, #3\n push {r1}\n pop {r0}\n bl show\n swi 0x11", "3 ")]
    [InlineData("mov r0, #2000\n1: subs r0, #1\n bne 1b\n swi 0x6d\n bl show\n swi 0x11", "4!")]
    public void AProgramFindsItsMemory(string source, string output) =>
        Assert.Equal(output, Running.Run("arm-armsim", source + Show).Output);

    [Fact]
    public void TheBoardIsNamedAsMissing() => Assert.Contains("board plug-in", Running.Fault("arm-armsim", "swi 0x201").Message);
}

using AsmDsl.Devices;
using AsmDsl.Tests.Cli;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Devices;

public sealed class ScreenshotTests : IDisposable
{
    private const string WritesAStar = "lwi r2 0xc029\nlwi r3 42\nsw r3 r2 0\nlwi r3 27\nsw r3 r2 -1\n";

    private const string FillsASquare = """
        .include "gx.h"
        start:  set GX_BUFFER, %g1
                st %g0, [%g1 + GX_CMD]
                mov 2, %g2
                st %g2, [%g1 + GX_FILL_W]
                st %g2, [%g1 + GX_FILL_H]
                mov GX_FILL, %g2
                st %g2, [%g1 + GX_CMD]
                ta 0
        """;

    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("halt", 0)]
    [InlineData("in r1\nhalt", 70)]
    [InlineData("on: addi r1 r1 1\nbne r0 &end\nbeq r0 &on\nend: halt", 124)]
    public void TheScreenIsSavedHoweverTheRunEnds(string ending, int expected)
    {
        var (status, _, error) = shell.With("a.s", WritesAStar + ending).Run("run -m anna-plus --max-steps 99 --screenshot ~/s.txt ~/a.s");

        Assert.Equal(expected, status);
        Assert.Equal("\n *" + new string('\n', 24), shell.Read("s.txt"));
        Assert.DoesNotContain("has drawn", error, StringComparison.Ordinal);
    }

    [Fact]
    public void IsemsDisplayIsTheGraphicScreen()
    {
        Assert.Equal(0, shell.With("a.s", FillsASquare).Run("run -m sparc-isem --screenshot ~/s.png ~/a.s").Status);

        var picture = Picture.LoadPng(shell.Files.PathOf("s.png"));
        Assert.Equal("512 by 512 pixels", picture.ToString());
        Assert.Equal([0, 0xFFFFFF], [picture[1, 1], picture[2, 1]]);
    }

    [Fact]
    public void ASnapshotHoldsIsemsDisplay()
    {
        var machine = Running.Load("sparc-isem", FillsASquare);
        machine.RunFor(TimeSpan.FromMicroseconds(4));
        var snapshot = machine.TakeSnapshot();
        machine.Continue();
        Assert.Equal(0, machine.GetPicture()[0, 0]);

        machine.RestoreSnapshot(snapshot);

        Assert.Equal(0xFFFFFF, machine.GetPicture()[0, 0]);
    }

    [Theory]
    [InlineData("anna-plus", WritesAStar + "halt", "The program has drawn on its screen. To see that, add --screenshot screen.txt")]
    [InlineData("sparc-isem", FillsASquare, "The program has drawn on its screen. To see that, add --screenshot screen.png")]
    public void AProgramThatDrawsUnseenGetsAHint(string machine, string source, string hint) =>
        Assert.StartsWith(hint, shell.With("a.s", source).Run($"run -m {machine} ~/a.s").Error, StringComparison.Ordinal);

    [Fact]
    public void TheHintOffersTheDisplay() =>
        Assert.Contains("--display", shell.With("a.s", FillsASquare).Run("run -m sparc-isem ~/a.s").Error, StringComparison.Ordinal);

    [Fact]
    public void OneThatDoesNotDrawGetsNone() => Assert.Empty(shell.With("a.s", "halt").Run("run -m anna-plus ~/a.s").Error);

    [Theory]
    [InlineData("anna-plus", "s.png", "anna-plus has no graphic screen; give --screenshot a .txt file")]
    [InlineData("anna", "s.txt", "anna has no screen")]
    [InlineData("anna-plus", "s.gif", "takes a .png file")]
    public void AScreenThatIsNotThereIsRefusedBeforeTheRun(string machine, string file, string reason)
    {
        var (status, output, error) = shell.With("a.s", "out r0\n.halt").Run($"run -m {machine} --screenshot ~/{file} ~/a.s");

        Assert.Equal((2, string.Empty), (status, output));
        Assert.Contains(reason, error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void KeysComeFromStandardInput(bool isTerminal)
    {
        using var console = new Shell { IsTerminal = isTerminal };

        Assert.Equal("hi.", console.With("a.s", SparcInterruptTests.PolledEcho).Run("run -m sparc-bare ~/a.s", "hi.").Output);
    }
}

using AsmDsl.Cli.Debugging;
using AsmDsl.Tests.Debugging;

namespace AsmDsl.Tests.Cli;

public sealed class ScreenTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheScreenFitsAndMarksChangesWithOrWithoutColour(bool hasColor)
    {
        using var client = new TestClient();
        var nops = string.Concat(Enumerable.Repeat("nop\n", 40));
        var debugger = client.Load("sparc", $"main:\tmov 42, %l3\n\tld [%sp], %o0 ! {new string('x', 200)}\n{nops}");
        debugger.Step();

        var screen = Screen.Draw(debugger, "[red]\e[2J"u8, hasColor, width: 80, height: 24);

        Assert.Equal(hasColor, screen.Contains('\e'));
        Assert.Contains("*%l3 0000002A", screen);
        Assert.Contains("=>    2          ld [%sp], %o0", screen);
        Assert.Contains("[red]?[2J", screen);
        Assert.InRange(screen.Count('\n'), 15, 21);
    }
}

using System.Text;
using AsmDsl.Cli;
using AsmDsl.Cli.Running;

namespace AsmDsl.Tests.Cli;

public sealed class RunCommandTests
{
    private const string CopyDevice = "P START 0\n RD IN\n WD OUT\nH J H\nIN BYTE X'F1'\nOUT BYTE X'05'\n END\n";

    [Fact]
    public void TheStatusIsTheProgramsOwn()
    {
        using var shell = new Shell().With("a.s", "_start: mov 7, %o0\n mov 1, %g1\n ta 0x10\n");

        Assert.Equal((7, "", "steps: 3\n"), shell.Run("run -m sparc --stats ~/a.s"));
    }

    [Fact]
    public void OutputBeforeAFaultIsKeptAndTheFaultNamesItsLine()
    {
        using var shell = new Shell().With("a.s", "start: ta 2\n ta 1\n ld [1], %o0\n");

        var (status, output, error) = shell.Run("run -m sparc-isem ~/a.s", "x");

        Assert.Equal((70, "x"), (status, output));
        Assert.StartsWith("a.s(3,2)", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--max-steps 1_000", 124, "steps: 1000\n")]
    [InlineData("--max-output 10", 70, "--max-output")]
    public void ALimitStopsAnEndlessProgram(string option, int status, string said)
    {
        using var shell = new Shell().With("a.s", "start: ba start\n ta 1\n");

        var result = shell.Run($"run -m sparc-isem --stats {option} ~/a.s");

        Assert.Equal(status, result.Status);
        Assert.Contains(said, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AProgramWithNoEntryIsAnError()
    {
        using var shell = new Shell().With("a.s", "f: retl\n nop\n");

        Assert.Equal((1, "", "a.s(1,1): error ASM0003: the program has nowhere to start; label its first instruction _start or main\n"), shell.Run("run -m sparc ~/a.s"));
    }

    [Fact]
    public void WordsAfterTheDashesGoToTheProgram()
    {
        using var shell = new Shell().With("a.s", ".global main\nmain: retl\n nop\n");

        Assert.Equal((4, "", ""), shell.Run("run -m sparc-sunos ~/a.s -- --stats @x y"));
    }

    [Fact]
    public void TheSeedDecidesRandomNumbers()
    {
        using var shell = new Shell().With("a.asm", " .ORIG x3000\n TRAP x43\n TRAP x31\n TRAP x25\n .END\n");

        Assert.Equal(shell.Run("run -m wi11 --seed 1 ~/a.asm"), shell.Run("run -m wi11 --seed 1 ~/a.asm"));
        Assert.NotEqual(shell.Run("run -m wi11 --seed 1 ~/a.asm"), shell.Run("run -m wi11 --seed 2 ~/a.asm"));
    }

    [Fact]
    public void SettingsReachTheMachine()
    {
        using var shell = new Shell().With("a.asm", "put 1, r20\nhlt\n");

        Assert.Equal((70, 0), (shell.Run("run -m hram0 ~/a.asm").Status, shell.Run("run -m hram0 --set registers=21 ~/a.asm").Status));
    }

    [Fact]
    public void DevicesAreFilesInTheProgramsFolder()
    {
        using var shell = new Shell().With("a.asm", CopyDevice).With("F1.dev", "z");

        Assert.Equal((0, "", ""), shell.Run("run -m sicxe --files ~/ ~/a.asm"));
        Assert.Equal("z", shell.Read("05.dev"));
    }

    [Fact]
    public void AProgramReachesNoFileOutsideItsFolder()
    {
        using var shell = new Shell().With("outside", "kept");
        var (inside, notes) = (Directory.CreateDirectory(shell.Files.PathOf("in")).FullName, new List<string>());
        using var folder = new ProgramFolder(inside, 0, notes.Add);
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(Path.Combine(inside, "link"), shell.Files.PathOf("outside"));
            Directory.CreateSymbolicLink(Path.Combine(inside, "up"), "..");
        }

        Assert.All(["../outside", shell.Files.PathOf("outside"), "link", "up/outside"], name => Assert.Null(folder.Open(name, FileMode.Truncate, FileAccess.Write)));
        Assert.NotNull(folder.Open("own", FileMode.Create, FileAccess.Write));
        Assert.Equal("kept", shell.Read("outside"));
        Assert.Contains("--files", Assert.Single(notes), StringComparison.Ordinal);
    }

    [Fact]
    public void OutputIsShownBeforeInputIsAwaitedAndProgressGivesWayToIt()
    {
        using var shell = new Shell { IsTerminal = true };
        using MemoryStream screen = new(), typed = new([1]);
        using var console = new ProgramConsole(new Terminal(shell.Open(typed), shell.Open(screen), shell.Open(screen)), TimeSpan.Zero);

        console.ReportProgress(5_000_000);
        console.Output.Write("name? "u8);
        console.Input.ReadByte();

        Assert.Equal("\r\e[Krunning: 5 million steps; Ctrl-C stops it\r\e[Kname? ", Encoding.UTF8.GetString(screen.ToArray()));
    }
}

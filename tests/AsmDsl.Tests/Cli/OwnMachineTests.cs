using System.Text.Json.Nodes;

namespace AsmDsl.Tests.Cli;

public class OwnMachineTests
{
    private const string Unmarked = " li r0, 7\n out r0\n halt\n";

    [Fact]
    public void ANewMachineRunsItsProgramAndHasNoFindings()
    {
        using var shell = WithToy();
        Assert.Equal((0, "55\n", ""), shell.Run("run ~/toy.asm"));
        Assert.Equal((0, "55\n", ""), shell.Run("run --check ~/toy.asm"));
        Assert.Equal((0, "", ""), shell.Run("check ~/toy.asm"));
        Assert.Equal((0, "", ""), shell.Run("check ~/toy.machine"));
    }

    [Theory]
    [InlineData("toy", "is there already")]
    [InlineData("mips", "built-in")]
    [InlineData("My_Cpu", "cannot be an id")]
    [InlineData("other --from mips", "not written as a description")]
    public void NewRefusesWhatItCannotUse(string arguments, string reason)
    {
        using var shell = WithToy().With("toy.asm", "mine");
        var (status, _, error) = shell.Run($"new ~/{arguments}");
        Assert.Equal(2, status);
        Assert.Contains(reason, error);
        Assert.Equal("mine", shell.Read("toy.asm"));
        Assert.Equal(2, Directory.GetFiles(shell.Files.Folder).Length);
    }

    [Fact]
    public void NewCopiesAShippedDescription()
    {
        using var shell = new Shell().With("a.mac", " mov #101,@#177566\n halt\n");
        Assert.Equal(0, shell.Run("new ~/eleven --from pdp11").Status);
        Assert.Equal("A", shell.Run("run -m eleven ~/a.mac").Output);
    }

    [Fact]
    public void NewCopiesAnotherDescription()
    {
        using var shell = WithToy();
        Assert.Equal(0, shell.Run("new ~/copy.machine --from ~/toy.machine").Status);
        Assert.Equal(shell.Read("toy.machine").Replace("machine toy ", "machine copy "), shell.Read("copy.machine"));
    }

    [Theory]
    [InlineData("-m ~/toy.machine", "")]
    [InlineData("-m toy", "")]
    [InlineData("", "asmdsl: chose toy from the text\n")]
    public void ADescriptionIsNamedOrFoundBesideTheSource(string option, string note)
    {
        using var shell = WithToy().With("a.s", Unmarked);
        Assert.Equal((0, "7\n", note), shell.Run($"run {option} ~/a.s".Replace("  ", " ")));
    }

    [Fact]
    public void AnIdIsLookedForInTheFoldersAbove()
    {
        using var shell = WithToy();
        Directory.CreateDirectory(shell.Files.PathOf("lab"));
        shell.With("lab/a.asm", "; @machine toy\n" + Unmarked);
        Assert.Equal("7\n", shell.Run("run ~/lab/a.asm").Output);

        shell.With("lab/nearer.machine", shell.Read("toy.machine").Replace("rd = imm", "rd = imm + 1"));
        Assert.Equal("8\n", shell.Run("run ~/lab/a.asm").Output);

        shell.With("lab/rival.machine", shell.Read("toy.machine"));
        Assert.Contains("both describe toy", shell.Run("run ~/lab/a.asm").Error);
    }

    [Fact]
    public void ADescriptionDoesNotTakeABuiltInMachinesProgram()
    {
        using var shell = WithToy().With("a.s", "main: li $a0, 3\n li $v0, 1\n syscall\n li $v0, 10\n syscall\n").With("bad.machine", "?");
        Assert.Equal("3", shell.Run("run ~/a.s").Output);
    }

    [Fact]
    public void EveryCommandServesADescription()
    {
        using var shell = WithToy().With("a.asm", Unmarked);
        var image = JsonNode.Parse(shell.Run("build -m ~/toy.machine --format json -o - ~/a.asm").Output)!;
        Assert.Equal("toy", (string?)image["machine"]);
        Assert.Equal([0x1007, 0xB001, 0x0000], image["segments"]![0]!["units"]!.AsArray().Select(unit => (int)unit!));

        Assert.Equal(0, shell.Run("disasm -m ~/toy.machine -o ~/again.asm ~/a.asm").Status);
        Assert.Equal("7\n", shell.Run("run -m ~/toy.machine ~/again.asm").Output);
        Assert.Contains("7\n", shell.Run("debug -m ~/toy.machine ~/a.asm", "continue\nquit\n").Output);
        Assert.Contains("| `li rd, imm` | `0001 rd:3 imm:9` | Loads a constant. |", shell.Run("card -m ~/toy.machine").Output);
    }

    [Theory]
    [InlineData("run ~/toy.asm")]
    [InlineData("run ~/a.asm")]
    [InlineData("check ~/toy.asm")]
    [InlineData("check ~/toy.machine")]
    [InlineData("card ~/toy.machine")]
    public void ADescriptionsMistakesAreShownAtTheirPlace(string command)
    {
        using var shell = WithToy().With("a.asm", Unmarked);
        var text = shell.Read("toy.machine").Replace("rd = imm", "rd = imn");
        var lines = text.Split('\n');
        var line = Array.FindIndex(lines, each => each.Contains("imn"));
        var (status, output, error) = shell.With("toy.machine", text).Run(command);
        Assert.Equal(1, status);
        Assert.Contains($"toy.machine({line + 1},{lines[line].IndexOf("imn", StringComparison.Ordinal) + 1}): error ASM5", output + error);
    }

    [Fact]
    public void AStrangersFilesCannotBringTheirOwnMachine()
    {
        using var shell = WithToy();
        Assert.Contains("only if -m gives its path", shell.Run("run --untrusted ~/toy.asm").Error);
        Assert.Equal("55\n", shell.Run("run --untrusted -m ~/toy.machine ~/toy.asm").Output);
    }

    [Theory]
    [InlineData("build -m ~/toy.machine -o ~/toy.machine ~/toy.asm")]
    [InlineData("disasm -o ~/toy.machine ~/toy.asm")]
    [InlineData("card -o ~/toy.machine ~/toy.machine")]
    public void ADescriptionIsNeverWrittenOver(string command)
    {
        using var shell = WithToy();
        var before = shell.Read("toy.machine");
        Assert.Equal(2, shell.Run(command).Status);
        Assert.Equal(before, shell.Read("toy.machine"));
    }

    [Fact]
    public void ASummaryStaysTextOnTheCard()
    {
        using var shell = WithToy();
        shell.With("toy.machine", shell.Read("toy.machine").Replace("Loads a constant.", "<b>*x*</b> [a](b)"));
        Assert.Contains(@"\<b\>\*x\*\</b\> \[a\](b)", shell.Run("card ~/toy.machine").Output);
    }

    internal static Shell WithToy()
    {
        var shell = new Shell();
        Assert.Equal(0, shell.Run("new ~/toy").Status);
        return shell;
    }
}

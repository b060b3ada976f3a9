using AsmDsl.Machines;

namespace AsmDsl.Tests.Cli;

public sealed class UsageTests
{
    [Theory]
    [InlineData("run -m sparc ~/none.s", "cannot read 'none.s': there is no such file")]
    [InlineData("run -m sparc ~/.", "it is a folder")]
    [InlineData("run -m sprac ~/a.s", "did you mean 'sparc'")]
    [InlineData("run ~/a.s", "It could be sparc, sparc-isem")]
    [InlineData("run ~/typo.asm", "typo.asm(1,12): there is no machine 'wi12'")]
    [InlineData("run ~/wi11.asm ~/ram.asm", "ram.asm(1,12) says ram, but wi11.asm(1,12) says wi11")]
    [InlineData("run -m sparc --fast ~/a.s", "run has no option '--fast'")]
    [InlineData("run -m sparc --max-steps -1 ~/a.s", "--max-steps takes a number from 0")]
    [InlineData("run -m sparc --set x=1 ~/a.s", "sparc has no setting 'x'")]
    [InlineData("run -m sparc -- ~/a.s", "name the files before --")]
    [InlineData("build -m sparc ~/a.s", "--output")]
    [InlineData("build -m wi11 --format elf -o ~/b ~/wi11.asm", "its formats are json, bin, hex, obj")]
    [InlineData("assemble", "asmdsl --help")]
    public void AMistypedCommandSaysWhatWouldDo(string command, string said)
    {
        using var shell = new Shell().With("a.s", "").With("typo.asm", "; @machine wi12").With("wi11.asm", "; @machine wi11").With("ram.asm", "; @machine ram");

        var (status, output, error) = shell.Run(command);

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(said, error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("é.RAM", "WRITE =5\nHALT\n")]
    [InlineData("a.txt", "# @machine ram\nWRITE =5\nHALT\n")]
    public void TheMachineIsInferred(string name, string source)
    {
        using var shell = new Shell().With(name, source);

        Assert.Equal((0, "5\n", ""), shell.Run($"run ~/{name}"));
    }

    [Theory]
    [InlineData("wi11", "Five .ORIG x100\n AND R0,R0,#0\n ADD R0,R0,#5\n TRAP x31\n TRAP x25\n .END", "5")]
    [InlineData("ibcm", "readH\nprintH\nhalt", "0005\n")]
    public void AnObjectFileSaysWhoseItIs(string machine, string source, string output)
    {
        using var shell = new Shell().With("a.asm", source);
        var name = machine == "ibcm" ? "a.ibcm" : "a.obj";

        Assert.Equal((0, "", ""), shell.Run($"link -m {machine} --format obj -o ~/{name} ~/a.asm"));
        Assert.Equal((0, output, ""), shell.Run($"run ~/{name}", "5"));
    }

    [Theory]
    [InlineData("run -m ram ~/a.txt", 0)]
    [InlineData("run ~/a.txt --machine RAM", 0)]
    [InlineData("run --stats -m ram --max-steps 0 ~/a.txt", 0)]
    [InlineData("run -m ram --max-steps 2 --stats ~/a.txt", 124)]
    [InlineData("run -m ram --max-steps 0x2 ~/a.txt", 124)]
    [InlineData("run -m ram --max-steps 2 --max-steps 9 ~/a.txt", 2)]
    [InlineData("run -m ram ~/bad.txt", 1)]
    [InlineData("run -m ram ~/zero.txt", 70)]
    [InlineData("run -m ram -m ram ~/a.txt", 2)]
    [InlineData("run -m ~/a.txt", 2)]
    [InlineData("run -m ram ~/a.txt ~/none.txt", 2)]
    [InlineData("run -m ram ~/a.txt /?", 0)]
    public void OptionsComeInAnyOrderButAValueOnlyOnce(string command, int status)
    {
        using var shell = new Shell().With("a.txt", "READ 1\nWRITE 1\nHALT\n").With("bad.txt", "WRIT 1\n").With("zero.txt", "DIV =0\n");

        Assert.Equal(status, shell.Run(command, "7").Status);
    }

    [Fact]
    public void MachinesListsEveryId()
    {
        using var shell = new Shell();

        Assert.Equal(MachineCatalogue.Ids, shell.Run("machines").Output.Split('\n').Select(line => line.Split(' ')[0]).Where(id => id.Length > 0));
    }

    [Fact]
    public void TheWarmUpRunsItsInstruction() => Assert.Equal(1, AsmDsl.Cli.Warmup.Rehearse().Steps);

    [Fact]
    public void EachVerbHasHelp()
    {
        using var shell = new Shell();

        Assert.All(["run", "check", "build", "link", "disasm"], verb => Assert.Contains($" {verb} <files>...", shell.Run($"{verb} --help").Output, StringComparison.Ordinal));
    }

    [Fact]
    public void OnlyCheckRunsTheAnalyzer()
    {
        using var shell = new Shell().With("a.s", "f: retl\n");

        Assert.Matches(@"^a\.s\(1,4\): warning ASM2001: ", shell.Run("check -m sparc ~/a.s").Output);
        Assert.Equal((0, "", ""), shell.Run("build -m sparc -o ~/a.bin ~/a.s"));
    }

    [Theory]
    [InlineData("1", "    1 | \t.byte 1, 300\n      | \t         ^~~\n")]
    [InlineData(null, "    1 | \t.byte 1, 300\n      | \t         \e[1;31m^~~\e[0m\n")]
    public void ATerminalShowsTheLineWithACaret(string? noColor, string excerpt)
    {
        using var shell = new Shell { IsTerminal = true, NoColor = noColor }.With("a.s", "\t.byte 1, 300\n");

        var (status, output, _) = shell.Run("check -m sparc ~/a.s");

        Assert.Equal((1, excerpt, noColor is null), (status, output.Split('\n', 2)[1], output.Contains('\e', StringComparison.Ordinal)));
    }
}

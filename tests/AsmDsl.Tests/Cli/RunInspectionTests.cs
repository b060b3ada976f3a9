using System.Xml.Linq;
using AsmDsl.Cli;

namespace AsmDsl.Tests.Cli;

/// <summary>The options of <c>run</c> that check a program or look inside it.</summary>
public sealed class RunInspectionTests : IDisposable
{
    private readonly Shell shell = new Shell()
        .With("unset.s", "main: tst %o4\n be done\n nop\ndone: retl\n mov %o4, %o0\n")
        .With("leak.s", "main: save %sp, -96, %sp\n call malloc\n mov 8, %o0\n ret\n restore %g0, 0, %o0\n")
        .With("count.s", "main: mov 3, %o0\nloop: deccc %o0\n bne loop\n nop\n retl\n nop\nnever: nop\n");

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("unset.s", "", "--check", "%o4, which nothing had written")]
    [InlineData("leak.s", "--check ", "--check-leaks", "the block of 8 bytes allocated at leak.s(2,2) was never freed")]
    public void ACheckTurnsLuckIntoAFault(string file, string lenient, string strict, string reason)
    {
        Assert.Equal(ExitStatus.Success, shell.Run($"run -m sparc {lenient}~/{file}").Status);

        var (status, _, error) = shell.Run($"run -m sparc {strict} ~/{file}");

        Assert.Equal(ExitStatus.Fault, status);
        Assert.Contains(reason, error);
    }

    [Fact]
    public void AScrambledStartFollowsTheSeed()
    {
        int[] statuses = [.. ((int[])[1, 1, 2]).Select(seed => shell.Run($"run -m sparc --scramble --seed {seed} ~/unset.s").Status)];

        Assert.Equal(statuses[0], statuses[1]);
        Assert.NotEqual(statuses[0], statuses[2]);
    }

    [Fact]
    public void ATraceHasALineForEachStep()
    {
        var (_, output, error) = shell.Run("run -m sparc --trace ~/count.s");

        Assert.Empty(output);
        Assert.Equal(1 + (3 * 3) + 2, error.Count('\n'));
        Assert.Matches(@"^line 1 +mov 3, %o0 +%o0 = 3 \(0x00000003\)\n", error);
    }

    [Fact]
    public void AProfileRanksLines() => Assert.Matches(@"\n +3 +25\.0%  count\.s\(2\)", shell.Run("run -m sparc --profile ~/count.s").Error);

    [Fact]
    public void CoverageTakesItsFormatFromTheName()
    {
        shell.Run("run -m sparc --coverage ~/c.xml ~/count.s");
        shell.Run("run -m sparc --coverage ~/c.info ~/count.s");

        var report = XElement.Parse(shell.Read("c.xml"));
        Assert.Equal(("6", "7"), (report.Attribute("lines-covered")?.Value, report.Attribute("lines-valid")?.Value));
        Assert.Contains("DA:2,3\n", shell.Read("c.info"));
        Assert.Contains("DA:7,0\n", shell.Read("c.info"));
    }
}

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
    public void TheStateHasTheRegistersAndTheWordsThatChanged()
    {
        shell.With("store.s", """
            main:   set cells, %o1; mov -2, %o2; st %o2, [%o1 + 4]; stb %o2, [%o1 + 12]; st %o2, [%sp + 68]; retl; subcc %g0, %g0, %o0
                    .data
            cells:  .word 1, 2, 3
            flag:   .byte 0
            other:  .byte 9
            """);

        var (_, output, error) = shell.Run("run -m sparc --state ~/store.s");

        Assert.Empty(output);
        Assert.Matches(@"\n  %o2 +-2 \(0xFFFFFFFE\)\n", error);
        Assert.Matches(@"\n  flags +N=0 Z=1 V=0 C=0", error);
        Assert.DoesNotContain("%f0", error);
        Assert.EndsWith("changed memory:\n  0x00020004 cells+4  -2 (0xFFFFFFFE)\n  0x0002000C flag     -2 (0xFE)\n", error);
    }

    [Fact]
    public void TheStateFollowsAFaultAndIsCutShort()
    {
        shell.With("fill.s", "main: set 0x40000000, %o0\nloop: st %o0, [%o0]\n ba loop\n add %o0, 4, %o0\n");

        var (status, _, error) = shell.Run("run -m sparc --state --max-steps 3000 ~/fill.s");

        Assert.Equal(ExitStatus.StepLimit, status);
        Assert.EndsWith("  0x400003FC  1073742844 (0x400003FC)\n  and more; these are the first 256 words\n", error);
    }

    [Fact]
    public void EveryMachineShowsItsState()
    {
        var programs = AllMachines.SamplePrograms.PathOf("tests/AsmDsl.Benchmarks/Programs");
        foreach (var machine in Machines.MachineCatalogue.Ids)
        {
            shell.With("hot.asm", File.ReadAllText(Path.Combine(programs, machine + ".asm")));
            var error = shell.Run($"run -m {machine} --state --max-steps 5000 ~/hot.asm").Error;
            Assert.Matches(@"(?s)registers:\n  \S.*\nchanged memory:", error);
        }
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

using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Checking;

public class CheckedCorpusTests
{
    /// <summary>Runs every corpus program that is expected to end normally, checked, scrambled and counted.</summary>
    [Fact]
    public void NoCorrectProgramFailsACheckedRun()
    {
        var runs = (
            from program in ConformanceCase.Corpus()
            where program.Runs.Length > 0
            let image = Assembler.AssembleFiles(program.Machine, program.Paths).Image
            where image is not null
            from run in program.Runs
            where run.Halts
            select (Image: image, Expected: run)).ToList();

        Assert.True(runs.Count > 100, $"Only {runs.Count} runs were found.");
        Assert.All(runs, run =>
        {
            var simulator = new Simulator(run.Image, new RunOptions { Checked = true, Scramble = true, Coverage = new CodeCoverage() });
            var output = simulator.Run(run.Expected.Stdin).Output;
            Assert.Equal(run.Expected.Stdout ?? output, output);
        });
    }
}

using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Checking;

public class GuideTests
{
    [Theory]
    [InlineData("testing.md")]
    [InlineData("checked-runs.md")]
    [InlineData("coverage.md")]
    public void ThePagesCodeIsInASample(string page)
    {
        var files = ((string[])["Routines.Tests", "Grader.Tests"]).SelectMany(sample => Directory.GetFiles(SamplePrograms.PathOf($"samples/{sample}"), "*.cs"));
        var samples = string.Concat(files.Select(ReadUnindented));

        var blocks = ReadUnindented(SamplePrograms.PathOf($"docs/{page}")).Split("```csharp\n").Skip(1).Select(rest => rest.Split("```")[0]).ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(block, samples));
    }

    private static string ReadUnindented(string path) => string.Concat(File.ReadLines(path).Select(line => line.Trim() + "\n"));
}

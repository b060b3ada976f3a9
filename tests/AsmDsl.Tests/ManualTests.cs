using System.Text.RegularExpressions;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests;

public partial class ManualTests
{
    [Theory]
    [InlineData("README.md", "csharp", "samples")]
    [InlineData("README.md", "asm", "samples")]
    [InlineData("src/AsmDsl/README.md", "asm", "samples")]
    [InlineData("docs/builder.md", "csharp", "samples")]
    [InlineData("docs/testing.md", "csharp", "samples")]
    [InlineData("docs/checked-runs.md", "csharp", "samples")]
    [InlineData("docs/devices.md", "csharp", "samples")]
    [InlineData("docs/your-own-machine.md", "machine", "samples/OwnMachine")]
    [InlineData("docs/your-own-machine.md", "asm", "samples/OwnMachine")]
    [InlineData("docs/your-own-machine.md", "csharp", "samples/OwnMachine")]
    [InlineData("docs/machines-in-csharp.md", "csharp", "samples")]
    [InlineData("docs/machines-in-csharp.md", "asm", "samples")]
    [InlineData("docs/coverage.md", "csharp", "samples")]
    [InlineData("docs/architecture/assembler.md", "csharp", "src/AsmDsl.Machines/Wi11")]
    public void APagesCodeIsCodeThatIsBuilt(string page, string language, string folder)
    {
        var files = Directory.GetFiles(SamplePrograms.PathOf(folder), language == "csharp" ? "*.cs" : $"*.{language}", SearchOption.AllDirectories);
        var built = string.Concat(files.Select(ReadUnindented));

        var blocks = Blocks(ReadUnindented(SamplePrograms.PathOf(page)), language);

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(block, built));
    }

    [Fact]
    public void TheReadmesDiagnosticIsWhatTheAssemblerSays()
    {
        var readme = File.ReadAllText(SamplePrograms.PathOf("README.md"));
        var broken = Blocks(readme, "asm")[0].Replace("mov    %o2, %o0", "mov    10000, %o0");

        var error = Assert.Single(Assembler.Assemble("sparc", broken).Diagnostics, diagnostic => diagnostic.Severity == AssemblySeverity.Error);

        Assert.Equal(Blocks(readme, "text")[0].TrimEnd(), error.ToString().Replace(error.Location.Path + "(", "euclid.asm("));
    }

    [Fact]
    public void EveryLinkLeadsToAFile()
    {
        var pages = Directory.GetFiles(SamplePrograms.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(SamplePrograms.PathOf("."), "*.md"));
        var links = pages.SelectMany(page => RelativeLink().Matches(File.ReadAllText(page)).Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link), link));
    }

    internal static List<string> Blocks(string page, string language) => [.. page.Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0])];

    private static string ReadUnindented(string path) => string.Concat(File.ReadLines(path).Select(line => line.Trim() + "\n"));

    [GeneratedRegex(@"\]\(([\w./-]+)(?:#[^)]*)?\)")]
    private static partial Regex RelativeLink();
}

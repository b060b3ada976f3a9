using System.Text.RegularExpressions;
using AsmDsl.Compiler.Tests.Support;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Compiler.Tests;

/// <summary>Keeps docs/rules in step with the rules, and runs the examples there.</summary>
public class RulePageTests
{
    private static readonly string Folder = FindFolder();

    public static TheoryData<string> Ids => [.. Rules.All.Where(rule => rule != Rules.FixableError).Select(rule => rule.Id)];

    [Fact]
    public void EveryRuleHasAPageAndARowInTheIndex()
    {
        Assert.Equal(Rules.All.Select(rule => rule.Id), Directory.GetFiles(Folder, "ASM*.md").Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal));
        Assert.Equal(
            Rules.All.Select(rule =>
                $"| [{rule.Id}]({rule.Id}.md) | {SeverityOf(rule)} | {rule.Title} | {(Page(rule.Id).Contains("## Fix", StringComparison.Ordinal) ? "yes" : "")} |"),
            File.ReadAllLines(Path.Combine(Folder, "README.md")).Where(line => line.StartsWith("| [", StringComparison.Ordinal)));
        Assert.All(Rules.All, rule => Assert.StartsWith($"# {rule.Id}: {rule.Title}\n\nSeverity: {SeverityOf(rule)}.", Page(rule.Id)));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task TheWrongExampleBreaksOnlyItsRuleAndTheRightOneNone(string id)
    {
        Assert.Equal([id], await Check(id, "Wrong"));
        Assert.Empty(await Check(id, "Right"));
    }

    private static string SeverityOf(Rule rule) => rule.Severity.ToString().ToLowerInvariant();

    private static string Page(string id) => File.ReadAllText(Path.Combine(Folder, id + ".md")).ReplaceLineEndings("\n");

    /// <summary>The ids of an example's errors and warnings, and of the page's own rule. A fence names the machine, or else the example is built in a project.</summary>
    private static async Task<string[]> Check(string id, string heading)
    {
        var example = Regex.Match(Page(id), $@"## {heading}\n\n```(\w+) ?(\S*)\n(.*?)```", RegexOptions.Singleline).Groups;
        var (language, machine, text) = (example[1].Value, example[2].Value, example[3].Value);
        Assert.NotEmpty(text);
        if (language == "machine")
        {
            var mistakes = new DiagnosticBag();
            Machines.MachineCatalogue.Describe(new Text.SourceText("example.machine", text), mistakes);
            return [.. mistakes.Sorted().Select(found => found.Id)];
        }

        if (machine.Length > 0)
        {
            var result = Assembler.Assemble(machine, text);
            var ids = result.Diagnostics.Where(found => found.Id == id || found.Severity != AssemblySeverity.Info).Select(found => found.Id).ToArray();
            if (heading == "Right" && result.Image is { Entry: not null } image)
            {
                Assert.NotEqual(0, new Simulator(image).Run("1").Steps);
            }

            return ids;
        }

        var project = language == "csharp" ? new TestProject().File("student.s", "f: retl\nnop").CSharp(text) : new TestProject().File("example.asm", text);
        var shown = await project.Generate().WithAnalyzers(TestProject.Analyzers, project.Options).GetAllDiagnosticsAsync();
        return [.. shown.Where(found => found.Id == id || found.Severity >= DiagnosticSeverity.Warning).Select(found => found.Id)];
    }

    private static string FindFolder()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "AsmDsl.sln")))
        {
            folder = folder.Parent!;
        }

        return Path.Combine(folder.FullName, "docs", "rules");
    }
}

using AsmDsl.Generator.Reporting;

namespace AsmDsl.Compiler.Tests;

public class ReleaseTrackingTests
{
    [Fact]
    public void EveryRuleIsListedOnceWithItsSeverityAndTitle()
    {
        var added = RowsUnder("### New Rules");
        var listed = added.Where(row => !RowsUnder("### Removed Rules").Contains(row)).Order(StringComparer.Ordinal).ToList();
        var wanted = RuleDescriptors.All.Select(rule => $"{rule.Id} | {rule.Category} | {rule.DefaultSeverity} | {rule.Title}").ToList();

        Assert.True(
            wanted.SequenceEqual(listed),
            $"Add to AnalyzerReleases.Unshipped.md:\n{string.Join('\n', wanted.Except(listed))}\nRemove:\n{string.Join('\n', listed.Except(wanted))}");
    }

    [Fact]
    public void NoTwoRulesShareAnId() => Assert.Empty(RuleDescriptors.All.CountBy(rule => rule.Id).Where(id => id.Value > 1).Select(id => id.Key));

    private static List<string> RowsUnder(string heading) =>
    [
        .. Directory.GetFiles(AppContext.BaseDirectory, "AnalyzerReleases.*.md")
            .SelectMany(file => File.ReadAllText(file).Split(heading).Skip(1))
            .SelectMany(section => section.ReplaceLineEndings("\n").Split('\n').TakeWhile(line => !line.StartsWith('#')))
            .Where(line => line.StartsWith("ASM", StringComparison.Ordinal)),
    ];
}

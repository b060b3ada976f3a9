using AsmDsl.Diagnostics;
using AsmDsl.Tests.Cli;

namespace AsmDsl.Tests.Analysis;

public sealed class ExplainCommandTests
{
    [Theory]
    [InlineData("ASM1001")]
    [InlineData("asm1001")]
    [InlineData("1001")]
    public void APageIsPrintedAsPlainText(string id)
    {
        using var shell = new Shell();

        var page = shell.Run($"explain {id}").Output;

        Assert.StartsWith("ASM1001: Value does not fit its field\n\nSeverity: error.\n\nA constant is outside", page);
        Assert.Contains("\nWrong\n\n    grow:   add     %o0, 5000, %o0\n", page);
        Assert.DoesNotContain("```", page);
    }

    [Fact]
    public void WithNoIdEveryRuleIsListed()
    {
        using var shell = new Shell();

        var lines = shell.Run("explain").Output.TrimEnd().Split('\n');

        Assert.Equal(Rules.All.Select(rule => rule.Id), lines.Select(line => line.Split(' ')[0]));
    }

    [Fact]
    public void AnUnknownIdIsAUsageError()
    {
        using var shell = new Shell();

        var result = shell.Run("explain ASM9999");

        Assert.Equal(2, result.Status);
        Assert.Contains("there is no rule 'ASM9999'", result.Error);
    }
}

using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Compiler.Tests;

public class RuleDescriptorTests
{
    [Fact]
    public void EveryDescriptorExplainsItsRuleAndHasNoLink() => Assert.All(RuleDescriptors.All, descriptor =>
    {
        var explanation = descriptor.Description.ToString(CultureInfo.InvariantCulture);
        Assert.Matches(@"^\S.{40}", explanation);
        Assert.DoesNotMatch(@"Severity:|```|\]\(|\| ---", explanation);
        Assert.Empty(descriptor.HelpLinkUri);
    });

    [Fact]
    public void AnExplanationHasALineForEachParagraphAndTableRow()
    {
        Assert.Contains("\n\n- Wi11: A bare `BR` tests no condition code", RulePage.Of(Rules.MisleadingSource).Explanation);
        Assert.DoesNotMatch("[^\n]\n[^\n]", RulePage.Of(Rules.NotAnalyzed).Explanation);
    }

    [Theory]
    [InlineData("https://example.org/docs", "https://example.org/docs/rules/ASM1001.md")]
    [InlineData("https://example.org/docs/", "https://example.org/docs/rules/ASM1001.md")]
    [InlineData("/home/docs", "")]
    [InlineData("docs", "")]
    [InlineData("", "")]
    public void OnlyAWebAddressGivesALink(string docsUrl, string link)
    {
        var plain = Diagnostic.Create(RuleDescriptors.For(Rules.OutOfRange), Location.None, "{1} does not fit");

        var linked = plain.WithHelpLink(new DocsUrlOption(docsUrl));

        Assert.Equal(link, linked.Descriptor.HelpLinkUri);
        Assert.Equal("{1} does not fit", linked.GetMessage(CultureInfo.InvariantCulture));
    }

    private sealed class DocsUrlOption(string url) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value)
        {
            value = key == "build_property.AsmDslDocsUrl" ? url : null;
            return value is not null;
        }
    }
}

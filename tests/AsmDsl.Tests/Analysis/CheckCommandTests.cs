using System.Text;
using System.Text.Json.Nodes;
using AsmDsl.Tests.Cli;

namespace AsmDsl.Tests.Analysis;

public class CheckCommandTests
{
    private const string Broken = "big: mov 5000, %o1\n     add %o0, %o1, %o0\n     retl\n";

    [Fact]
    public void FixesAreMadeUntilNoneIsLeft()
    {
        using var shell = new Shell().With("a.s", Broken);

        var (status, output, error) = shell.Run("check -m sparc --fix ~/a.s");

        Assert.Equal((0, string.Empty), (status, output));
        Assert.Equal("big: set 5000, %o1\n     retl\n     add %o0, %o1, %o0\n", shell.Read("a.s"));
        Assert.StartsWith("a.s(1,10): fixed ASM1001: Load the constant with set\n", error);
    }

    [Fact]
    public void OnlyTheChosenRulesAreFixed()
    {
        using var shell = new Shell().With("a.s", Broken);

        Assert.Equal(1, shell.Run("check -m sparc --fix --only asm2001 ~/a.s").Status);
        Assert.Equal(Broken + "     nop\n", shell.Read("a.s"));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public void AFileKeepsItsEncoding(string name, bool hasMark)
    {
        using var shell = new Shell();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(shell.Files.PathOf("a.s"), Bytes("f: retl ! déjà\r\n\u001A"));

        shell.Run("check -m sparc --fix ~/a.s");

        Assert.Equal(Bytes("f: retl ! déjà\r\n   nop\r\n\u001A"), File.ReadAllBytes(shell.Files.PathOf("a.s")));

        byte[] Bytes(string text) => [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(text)];
    }

    [Theory]
    [InlineData("--only ASM2001", "add --fix")]
    [InlineData("--fix --only 2001", "no rule '2001'")]
    [InlineData("--format xml", "text and sarif")]
    public void BadOptionsAreRefused(string options, string advice)
    {
        using var shell = new Shell().With("a.s", Broken);

        var (status, _, error) = shell.Run($"check -m sparc {options} ~/a.s");

        Assert.Equal((2, Broken), (status, shell.Read("a.s")));
        Assert.Contains(advice, error);
    }

    [Fact]
    public void SarifHasRulesPlacesAndFixes()
    {
        using var shell = new Shell().With("a#1.s", Broken);

        var (status, output, _) = shell.Run("check -m sparc --format sarif ~/a#1.s");

        var run = JsonNode.Parse(output)!["runs"]![0]!;
        var result = run["results"]![1]!;
        var place = result["locations"]![0]!["physicalLocation"]!;
        var rule = run["tool"]!["driver"]!["rules"]![(int)result["ruleIndex"]!]!;
        var replacement = result["fixes"]![0]!["artifactChanges"]![0]!["replacements"]![0]!;
        Assert.Equal((1, "ASM2001", "warning"), (status, (string?)rule["id"], (string?)result["level"]));
        Assert.Matches("^file:.*a%231.s$", (string?)place["artifactLocation"]!["uri"]);
        Assert.Equal("""{"startLine":3,"startColumn":6,"endLine":3,"endColumn":10}""", place["region"]!.ToJsonString());
        Assert.Equal("retl\n     nop", (string?)replacement["insertedContent"]!["text"]);
    }
}

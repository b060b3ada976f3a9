using System.Text.RegularExpressions;

namespace AsmDsl.Diagnostics;

/// <summary>
/// A rule's page of the manual. The files of docs/rules are resources of this assembly, so each explanation is written once,
/// and nothing is read until somebody asks for it.
/// </summary>
/// <remarks>A page has a title, a severity, the explanation, and then sections that each start with <c>##</c>.</remarks>
internal sealed class RulePage
{
    private const string Fence = "```";
    private const string Section = "## ";

    private readonly string[] lines;

    private RulePage(string markdown) => lines = markdown.Replace("\r\n", "\n").TrimEnd().Split('\n');

    /// <summary>What the rule means, without the examples, as plain text. Each paragraph, list item and table row is one line.</summary>
    public string Explanation
    {
        get
        {
            var explanation = lines
                .SkipWhile(line => !line.StartsWith("Severity:", StringComparison.Ordinal))
                .Skip(1)
                .TakeWhile(line => !line.StartsWith(Section, StringComparison.Ordinal));
            var text = string.Join("\n", PlainLines(explanation)).Trim();

            // A line break inside a paragraph or a list item is there only for the reader of the Markdown.
            return Regex.Replace(text, @"(?<=[^\n])\n *(?=[^\n ])(?!- )", " ");
        }
    }

    /// <summary>The whole page as plain text, with its examples indented.</summary>
    public string Text => string.Join("\n", PlainLines(lines));

    public static RulePage Of(Rule rule)
    {
        using var stream = typeof(RulePage).Assembly.GetManifestResourceStream($"rules/{rule.Id}.md")
            ?? throw new InvalidOperationException($"docs/rules has no page for {rule.Id}.");
        using var reader = new StreamReader(stream);
        return new RulePage(reader.ReadToEnd());
    }

    private static IEnumerable<string> PlainLines(IEnumerable<string> markdown)
    {
        var isInExample = false;
        var isInTableBody = false;
        foreach (var line in markdown)
        {
            if (line.StartsWith(Fence, StringComparison.Ordinal))
            {
                isInExample = !isInExample;
            }
            else if (isInExample)
            {
                yield return ("    " + line).TrimEnd();
            }
            else if (line.StartsWith("|", StringComparison.Ordinal))
            {
                // A table becomes a list of its rows, without the heading.
                if (isInTableBody)
                {
                    yield return "- " + WithoutMarkup(line.Trim('|', ' ').Replace(" | ", ": "));
                }

                isInTableBody |= line.StartsWith("| ---", StringComparison.Ordinal);
            }
            else
            {
                isInTableBody = false;
                yield return WithoutMarkup(line.TrimStart('#').TrimStart(' '));
            }
        }
    }

    /// <summary>Keeps only the words of a link. Backquotes stay, since they tell <c>set</c> from the word.</summary>
    private static string WithoutMarkup(string line) => Regex.Replace(line, @"\[([^\]]+)\]\([^)]+\)", "$1");
}

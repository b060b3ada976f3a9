using System.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Writes Markdown in which the user's own text stays text.</summary>
internal static class Markdown
{
    private const string Special = "\\`*_[]<>|#&~!";

    public static object Content(string markdown) => new { Kind = "markdown", Value = markdown };

    public static string Paragraphs(IEnumerable<string?> parts) => string.Join("\n\n", parts.Where(part => !string.IsNullOrEmpty(part)));

    public static string Block(string code)
    {
        var fence = "```";
        while (code.Contains(fence, StringComparison.Ordinal))
        {
            fence += "`";
        }

        return $"{fence}\n{code}\n{fence}";
    }

    public static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (var character in text)
        {
            escaped.Append(Special.Contains(character) ? "\\" : string.Empty).Append(character);
        }

        return escaped.ToString();
    }
}

using System.Text;
using AsmDsl.Editing.Language;

namespace AsmDsl.Cli.Cards;

/// <summary>A table under a heading. <see cref="Plain"/> and <see cref="Code"/> keep a cell's text from acting as Markdown.</summary>
internal sealed class MarkdownTable(string heading, params string[] columns)
{
    private readonly List<string> rows = [];
    private readonly HashSet<string> seen = [];

    /// <summary>A paragraph between the heading and the table.</summary>
    public string? Introduction { get; init; }

    public static string Plain(string text) => Markdown.Escape(OneLine(text));

    public static string Code(string code)
    {
        var fence = "`";
        while (code.Contains(fence, StringComparison.Ordinal))
        {
            fence += "`";
        }

        // A bar ends a cell even inside code.
        var content = OneLine(code).Replace("|", "\\|", StringComparison.Ordinal);
        var padding = fence.Length > 1 ? " " : string.Empty;
        return content.Length == 0 ? string.Empty : fence + padding + content + padding + fence;
    }

    public static string Codes(IEnumerable<string> codes) => string.Join(", ", codes.Select(Code));

    /// <summary>Adds a row, unless it is there already.</summary>
    public void Add(params string[] cells)
    {
        var row = Row(cells);
        if (seen.Add(row))
        {
            rows.Add(row);
        }
    }

    /// <summary>Writes nothing if there are no rows.</summary>
    public void WriteTo(StringBuilder page)
    {
        if (rows.Count == 0)
        {
            return;
        }

        page.Append("\n## ").Append(heading).Append("\n\n");
        if (Introduction is not null)
        {
            page.Append(Introduction).Append("\n\n");
        }

        page.Append(Row(columns));
        page.Append(Row(Array.ConvertAll(columns, _ => "---")));
        rows.ForEach(row => page.Append(row));
    }

    private static string OneLine(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    private static string Row(string[] cells) => $"| {string.Join(" | ", cells)} |\n";
}

using AsmDsl.Describing.Reading;
using AsmDsl.Text;

namespace AsmDsl.Describing.Tables;

/// <summary>What the tables of instructions, pseudo-instructions and modes have in common.</summary>
internal static class Rows
{
    /// <summary>The rows of every table that starts with a keyword and nothing more.</summary>
    public static List<Line> Under(Description description, string keyword)
    {
        var tables = description.LinesOf(keyword);
        tables.ForEach(table => description.Read(table with { Children = [] }, _ => { }));
        return [.. tables.SelectMany(table => table.Children)];
    }

    /// <summary>The columns of a row, which have some names. The last may be left out, and is then empty.</summary>
    public static List<SourceSpan> Columns(Line row, params string[] names)
    {
        var columns = row.Columns(names.Length, Array.IndexOf(names, "summary"));
        if (columns.Count < names.Length - 1)
        {
            throw DescriptionException.Syntax(row.Span, $"a row of this table is written: {string.Join(" | ", names)}");
        }

        if (columns.Count < names.Length)
        {
            columns.Add(row.Span with { Start = row.Span.End, Length = 0 });
        }

        return columns;
    }

    /// <summary>The meaning in a row's last column and under the row, or null if it has none.</summary>
    public static Node? MeaningOf(Line row, SourceSpan column) =>
        column.Length > 0 || row.Children.Count > 0 ? StatementParser.Read(new TokenReader(column), row.Children) : null;

    /// <summary>A summary, which needs quotes only if it has a bar or two slashes in it.</summary>
    public static string SummaryOf(SourceSpan column) =>
        column.Text is ['"', .., '"'] && Lexer.First(column) is var quoted && quoted.Span == column ? quoted.Text : column.Text;

    /// <summary>Splits a syntax column into its mnemonic and the rest.</summary>
    public static (SourceSpan Mnemonic, SourceSpan Operands) SplitMnemonic(SourceSpan column)
    {
        var length = column.Text.TakeWhile((c, i) => !char.IsWhiteSpace(c) && (i == 0 || c is not ('(' or '[' or ',' or '"'))).Count();
        return length == 0
            ? throw DescriptionException.Syntax(column, "a row starts with a mnemonic")
            : (column with { Length = length }, Lexer.Trim(column with { Start = column.Start + length, Length = column.Length - length }));
    }
}

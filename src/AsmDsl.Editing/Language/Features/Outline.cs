namespace AsmDsl.Editing.Language;

/// <summary>Lists a file's labels, constants and macros. A scoped label stands under the label that it belongs to.</summary>
internal static class Outline
{
    // The protocol's kinds of symbol.
    private const int Method = 6, Function = 12, Variable = 13, Constant = 14;

    public static bool Lists(Name name) =>
        name is { Definition: not null, IsNumeric: false, Kind: NameKind.Symbol or NameKind.Macro or NameKind.Substitution };

    public static int KindOf(Name name) => name switch
    {
        { Kind: NameKind.Macro } => Method,
        { IsCode: true } => Function,
        { IsLabel: true } => Variable,
        _ => Constant,
    };

    public static List<Entry> Of(IndexedFile file)
    {
        var dialect = file.Program.Machine.Dialect;
        var definitions = file.Tokens.FindAll(token => token.IsDefinition && Lists(token.Name!) && token.Name!.Definition == token);
        var groups = new List<List<Token>>();
        foreach (var token in definitions)
        {
            if (dialect.IsScopedLabel(token.Text) && groups is [.., [{ Name.IsLabel: true }, ..] owner])
            {
                owner.Add(token);
            }
            else
            {
                groups.Add([token]);
            }
        }

        return [.. groups.Select((group, index) => EntryOf(group, groups.ElementAtOrDefault(index + 1)?[0]))];
    }

    private static Entry EntryOf(List<Token> group, Token? next)
    {
        var token = group[0];
        var name = token.Name!;
        var text = token.File.Text;
        var end = text.EndOfLine(Math.Max(token.End, name.BodyEnd ?? 0));
        if (name.IsLabel)
        {
            // A label owns the statements up to the next, but not the comments that introduce that.
            var owned = token.File.Between(token.Start, next is null ? text.Text.Length : text.Line(next.Line).Start);
            end = owned.FindLast(other => other.Kind != TokenKind.Comment) is { } last ? text.EndOfLine(last.End) : token.End;
        }

        var children = group.Skip(1).Select((child, index) => EntryOf([child], group.ElementAtOrDefault(index + 2) ?? next)).ToList();
        var range = TextRange.Of(text, token.Start, Math.Max(end, group[^1].End));
        return new Entry(token.Text, Hover.Summarize(name), KindOf(name), range, token.Range, children);
    }

    /// <summary>The protocol's <c>DocumentSymbol</c>.</summary>
    internal sealed record Entry(string Name, string Detail, int Kind, TextRange Range, TextRange SelectionRange, List<Entry> Children);
}

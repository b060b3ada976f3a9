using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Goes from a name to its definition and its uses.</summary>
internal sealed class Navigation(Workspace workspace)
{
    // The protocol's kinds of highlight.
    private const int Read = 2, Write = 3;

    public static object Highlights(Cursor cursor) => (cursor.Name?.Tokens ?? [])
        .Where(token => token.File == cursor.File)
        .OrderBy(token => token.Start)
        .Select(token => new { token.Range, Kind = token.IsDefinition ? Write : Read })
        .ToList();

    /// <summary>The tokens of several programs, each place once.</summary>
    public static List<Token> TokensOf(IEnumerable<Name> names) =>
    [
        .. names.SelectMany(name => name.Tokens)
            .DistinctBy(token => (token.File.Path, token.Start))
            .OrderBy(token => token.File.Path, StringComparer.Ordinal)
            .ThenBy(token => token.Start),
    ];

    public List<object> Definitions(Cursor cursor)
    {
        if (cursor.Name is { } name)
        {
            return TokensOf([name]).FindAll(token => token.IsDefinition).ConvertAll(LocationOf);
        }

        if (DescriptionNames.DeclarationsOf(cursor) is { Count: > 0 } declarations)
        {
            return declarations.ConvertAll(LocationOf);
        }

        var mnemonic = cursor.Token?.Mnemonic;
        var isInstruction = mnemonic is not null && cursor.FormsOf(mnemonic).Count > 0;
        var line = cursor.File.Text.Line(cursor.File.Text.LineAt(cursor.Offset));
        var included = cursor.Program.Includes.Found
            .Where(include => !isInstruction && Covers(line.Text.IndexOf(include.Name, StringComparison.Ordinal), include.Name.Length))
            .OrderByDescending(include => include.Name.Length)
            .Select(include => workspace.Files.UriOf(FilePaths.Normalize(include.Text.Path)));
        return [.. included.Take(1).Select(uri => new { Uri = uri, Range = default(TextRange) })];

        bool Covers(int column, int length) => column >= 0 && cursor.Offset - line.Start - column is >= -1 and var into && into <= length;
    }

    public List<object> References(Cursor cursor, bool includesDefinition) => cursor.Name is { } name
        ? TokensOf(workspace.Everywhere(name)).FindAll(token => includesDefinition || !token.IsDefinition).ConvertAll(LocationOf)
        : [];

    /// <summary>The names in the open documents' programs that have some text in them.</summary>
    public object Search(string query) => workspace.Files.Open.Keys.Select(workspace.SnapshotOf).OfType<ProgramSnapshot>().Distinct()
        .SelectMany(program => program.Names.All)
        .Where(name => Outline.Lists(name) && name.Text.Contains(query, StringComparison.OrdinalIgnoreCase))
        .DistinctBy(name => (name.Definition!.File.Path, name.Definition.Start))
        .Select(name => new { Name = name.Definition!.Text, Kind = Outline.KindOf(name), Location = LocationOf(name.Definition) })
        .ToList();

    public object LocationOf(SourceSpan span) => new { Uri = workspace.Files.UriOf(span.Location.Path), Range = TextRange.Of(span) };

    private object LocationOf(Token token) => new { Uri = workspace.Files.UriOf(token.File.Path), token.Range };
}

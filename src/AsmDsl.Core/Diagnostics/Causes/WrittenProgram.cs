using AsmDsl.Assembling;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Diagnostics;

/// <summary>
/// Searches a program as its author wrote it, before any expansion. Macros and names for text are defined differently in each dialect,
/// but always on lines that emit nothing, so their words are enough to find them.
/// </summary>
internal sealed class WrittenProgram
{
    /// <summary>A definition has its name this early, as in <c>BEGIN MACRO name</c>.</summary>
    private const int LatestDefinedWord = 3;

    private const int MostLinesCompared = 200;

    private readonly Machine machine;
    private readonly Dictionary<(string Path, int Line), WrittenLine> lines = [];
    private readonly HashSet<(string Path, int Line)> emitting = [];
    private readonly ILookup<string, Mention> mentions;

    public WrittenProgram(Machine machine, IReadOnlyList<ObjectModule> modules, IEnumerable<SourceText> includes)
    {
        this.machine = machine;
        var files = includes.Concat(modules.Select(module => module.Source).OfType<SourceText>()).GroupBy(file => file.Path);
        var all = files.SelectMany(copies => WrittenLine.AllIn(copies.First(), Dialect)).ToList();
        all.ForEach(line => lines[KeyOf(line.Location)] = line);
        emitting.UnionWith(modules.SelectMany(module => module.Placements).Select(placement => KeyOf(placement.Span.Location)));
        mentions = all
            .SelectMany(line => line.Words.Select(word => new Mention(word, line)))
            .ToLookup(mention => mention.Word.Text, Dialect.SymbolComparer);
    }

    private Dialect Dialect => machine.Dialect;

    /// <summary>The words on the line of a location.</summary>
    public IEnumerable<string> WordsAt(SourceLocation location) =>
        lines.TryGetValue(KeyOf(location), out var line) ? line.Words.Select(word => word.Text) : [];

    /// <summary>A definition that nothing uses, of a name that is nearly the one given.</summary>
    public SourceSpan? FindMisspeltDefinition(string name)
    {
        var unused = mentions.Where(word => word.Count() == 1 && IsDefinition(word.First())).Select(word => word.Key);
        return Spelling.Nearest(name, unused) is { } nearest ? mentions[nearest].First().Word : null;
    }

    public bool IsFirstMentionedAt(string name, SourceLocation line) =>
        mentions[name].FirstOrDefault() is { } first && KeyOf(first.Line.Location) == KeyOf(line);

    /// <summary>The first mention of a name, if that looks like its definition.</summary>
    public SourceSpan? FindDefinition(string name) =>
        mentions[name].FirstOrDefault() is { } first && IsDefinition(first) ? first.Word : null;

    /// <summary>The place in a macro's definition that a word of an expansion comes from.</summary>
    /// <param name="word">The word.</param>
    /// <param name="neighbours">The words of its line in the expansion, and the name of the macro.</param>
    public SourceSpan? FindInDefinitions(string word, HashSet<string> neighbours) => mentions[word]
        .Where(mention => !emitting.Contains(KeyOf(mention.Line.Location)))
        .Take(MostLinesCompared)
        .OrderByDescending(mention => mention.Line.Words.Count(other => neighbours.Contains(other.Text)))
        .ThenBy(mention => mention.Line.Words.Count)
        .FirstOrDefault()?.Word;

    private static (string Path, int Line) KeyOf(SourceLocation location) => (location.Path, location.Line);

    private bool IsDefinition(Mention mention)
    {
        var position = mention.Line.Words.IndexOf(mention.Word);
        var isName = !char.IsDigit(mention.Word.Text[0]) && machine.Instructions.Find(mention.Word.Text) is null;
        var mayDefine = position == 0 || (position < LatestDefinedWord && !emitting.Contains(KeyOf(mention.Line.Location)));
        return isName && mayDefine;
    }

    private sealed record Mention(SourceSpan Word, WrittenLine Line);
}

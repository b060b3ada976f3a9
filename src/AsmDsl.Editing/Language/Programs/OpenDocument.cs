using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>One version of a file as the editor has it, which need not be saved.</summary>
internal sealed class OpenDocument(string uri, int version, string text)
{
    public string Uri { get; } = uri;

    public string Path { get; } = FilePaths.FromUri(uri);

    public int Version { get; } = version;

    public AssemblySource Source => field ??= AssemblySource.FromText(Path, text);

    /// <summary>The next version.</summary>
    public OpenDocument With(int next, IEnumerable<Parameters> changes)
    {
        var edited = text;
        foreach (var change in changes)
        {
            edited = change["range"].Exists ? Replace(edited, change["range"].Range, change["text"].Text) : change["text"].Text;
        }

        return new OpenDocument(Uri, next, edited);
    }

    private static string Replace(string old, TextRange range, string replacement)
    {
        var lines = new SourceText(string.Empty, old);
        var start = range.Start.OffsetIn(lines);
        var end = Math.Max(start, range.End.OffsetIn(lines));
        return string.Concat(old.AsSpan(0, start), replacement, old.AsSpan(end));
    }
}

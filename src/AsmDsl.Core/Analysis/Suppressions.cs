using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>
/// Honours the comments <c>asmdsl-ignore</c>, for its own line or, alone on a line, for the next, and <c>asmdsl-ignore-file</c>.
/// The rules are those whose ids follow, or all if none does.
/// </summary>
internal sealed class Suppressions
{
    private const string Marker = "asmdsl-ignore";
    private const string FileSuffix = "-file";
    private const int WholeFile = 0;

    private static readonly char[] Separators = [' ', '\t', ',', ':', ';', '.', '\r', '\n'];

    private readonly HashSet<(string Path, int Line, string? Id)> ignored = [];

    public Suppressions(LinkedProgram program)
    {
        foreach (var comment in program.Modules.SelectMany(module => module.Comments))
        {
            Read(comment);
        }
    }

    public bool Hides(AssemblyDiagnostic found) => Hides(found, found.Location.Line) || Hides(found, WholeFile);

    private static bool StandsAlone(SourceSpan comment)
    {
        var source = (SourceText)comment.Origin!;
        var start = source.Line(source.LineAt(comment.Start)).Start;
        return !source.Text.Substring(start, comment.Start - start).Any(char.IsLetterOrDigit);
    }

    private void Read(SourceSpan comment)
    {
        if (comment.Origin is not SourceText source)
        {
            return;
        }

        var at = source.Text.IndexOf(Marker, comment.Start, comment.Length, StringComparison.Ordinal);
        if (at < 0)
        {
            return;
        }

        var rest = new SourceSpan(source, at + Marker.Length, comment.End - at - Marker.Length);
        var location = rest.Location;
        var meantLine = StandsAlone(comment) ? location.Line + 1 : location.Line;
        var line = rest.Text.StartsWith(FileSuffix, StringComparison.Ordinal) ? WholeFile : meantLine;
        var ids = rest.Text.Split(Separators).Where(word => word.StartsWith("ASM", StringComparison.OrdinalIgnoreCase));

        // A null id stands for every rule.
        ignored.UnionWith(ids.DefaultIfEmpty().Select(id => (location.Path, line, id?.ToUpperInvariant())));
    }

    private bool Hides(AssemblyDiagnostic found, int line) =>
        ignored.Contains((found.Location.Path, line, found.Id)) || ignored.Contains((found.Location.Path, line, null));
}

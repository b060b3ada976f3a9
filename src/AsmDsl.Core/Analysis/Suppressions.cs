using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>
/// Honours the comments <c>asmdsl-ignore</c>, for its own line or, alone on a line, for the next, and <c>asmdsl-ignore-file</c>.
/// The rules are those whose ids follow, or all if none does.
/// </summary>
internal sealed class Suppressions
{
    private const string Marker = "asmdsl-ignore", FileSuffix = "-file";
    private const int WholeFile = 0;

    private readonly HashSet<(string Path, int Line, string? Id)> ignored = [];

    public Suppressions(LinkedProgram program)
    {
        foreach (var comment in program.Modules.SelectMany(module => module.Comments))
        {
            var at = comment.Origin is SourceText source ? source.Text.IndexOf(Marker, comment.Start, comment.Length, StringComparison.Ordinal) : -1;
            if (at < 0)
            {
                continue;
            }

            var rest = new SourceSpan(comment.Origin, at + Marker.Length, comment.End - at - Marker.Length);
            var line = rest.Text.StartsWith(FileSuffix, StringComparison.Ordinal) ? WholeFile : rest.Location.Line + (StandsAlone(comment) ? 1 : 0);
            var ids = rest.Text.Split(' ', '\t', ',', ':', ';', '.', '\r', '\n').Where(word => word.StartsWith("ASM", StringComparison.OrdinalIgnoreCase));
            ignored.UnionWith(ids.DefaultIfEmpty().Select(id => (rest.Location.Path, line, id?.ToUpperInvariant())));
        }
    }

    public bool Hides(AssemblyDiagnostic found) => Hides(found, found.Location.Line) || Hides(found, WholeFile);

    private static bool StandsAlone(SourceSpan comment)
    {
        var source = (SourceText)comment.Origin!;
        var start = source.Line(source.LineAt(comment.Start)).Start;
        return !source.Text.Substring(start, comment.Start - start).Any(char.IsLetterOrDigit);
    }

    private bool Hides(AssemblyDiagnostic found, int line) =>
        ignored.Contains((found.Location.Path, line, found.Id)) || ignored.Contains((found.Location.Path, line, null));
}

using System.Text;

namespace AsmDsl.Linking;

/// <summary>Puts each diagnostic in a listing once, under the rows of its line.</summary>
internal sealed class ListingNotes(StringBuilder text, IReadOnlyList<AssemblyDiagnostic> diagnostics)
{
    private readonly ILookup<(string Path, int Line), AssemblyDiagnostic> byLine =
        diagnostics.ToLookup(found => (found.Location.Path, found.Location.Line));

    private readonly HashSet<AssemblyDiagnostic> written = [];
    private (string Path, int Line)? current;

    /// <summary>Says which line the next row is for. If that is another line, the one before gets its diagnostics.</summary>
    public void StartRow(string path, int line)
    {
        if (current != (path, line))
        {
            FinishLine();
            current = (path, line);
        }
    }

    /// <summary>Ends the last line, and adds the diagnostics of lines that have no row, such as those of an object file.</summary>
    public void WriteRest()
    {
        FinishLine();
        Write(diagnostics);
    }

    private void FinishLine() => Write(current is { } line ? byLine[line] : []);

    private void Write(IEnumerable<AssemblyDiagnostic> some)
    {
        foreach (var diagnostic in some.Where(written.Add))
        {
            text.Append("*** ").Append(diagnostic).Append('\n');
        }
    }
}

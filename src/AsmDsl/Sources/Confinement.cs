using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Sources;

/// <summary>Keeps an untrusted program to the folders of its own files.</summary>
internal sealed class Confinement(IEnumerable<AssemblySource> sources)
{
    private const string Policy = "an untrusted program may use only the files in its own folders and below";

    private readonly List<ConfinedFolder> folders =
        [.. sources.Where(source => source.IsOnDisk).Select(source => ConfinedFolder.Around(source.Name))];

    private readonly HashSet<string> refused = [];

    public bool Allows(string path)
    {
        try
        {
            return folders.Exists(folder => folder.Contains(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>Whether a source may be read. A stranger who hands in a folder can make the program itself a link.</summary>
    public bool Admits(AssemblySource source, DiagnosticBag diagnostics)
    {
        if (!source.IsOnDisk || Allows(source.Name))
        {
            return true;
        }

        var file = new SourceSpan(new SourceText(source.Name, string.Empty), 0, 0);
        diagnostics.Report(Rules.MissingInclude, file, $"this file is a link that leads out of its folder; {Policy}");
        return false;
    }

    /// <summary>Remembers that an include, as the source names it, lies outside.</summary>
    public void NoteRefusal(string name) => refused.Add(name);

    /// <summary>To a dialect, a refused file is a missing one. This gives the true reason, whether it exists or not.</summary>
    public void ExplainRefusals(DiagnosticBag diagnostics) => diagnostics.Reword(found =>
        found.Rule == Rules.MissingInclude && refused.FirstOrDefault(name => Quotes(found, name)) is { } outside
            ? $"cannot include '{outside}'; {Policy}"
            : null);

    private static bool Quotes(AssemblyDiagnostic diagnostic, string name) =>
        diagnostic.Message.Contains($"'{name}'", StringComparison.Ordinal);
}

using AsmDsl.Sources;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>
/// Finds includes as the command line and the build do, with unsaved text in place of a file's, and remembers what it found.
/// </summary>
/// <param name="unsaved">The texts that hide those on disk.</param>
/// <param name="projectFolder">Where else to look.</param>
internal sealed class IncludeLog(IReadOnlyList<AssemblySource> unsaved, string? projectFolder) : IIncludeResolver
{
    private readonly IncludeResolver resolver = new(unsaved, readsDisk: true);

    /// <summary>Each include: the name that the source gave, and the file.</summary>
    public HashSet<(string Name, SourceText Text)> Found { get; } = [];

    public IEnumerable<string> Paths => Found.Select(include => FilePaths.Normalize(include.Text.Path));

    public SourceText? Resolve(string name, string includingPath)
    {
        var text = resolver.Resolve(name, includingPath);
        if (text is null && projectFolder is not null)
        {
            text = resolver.Resolve(name, Path.Combine(projectFolder, "project"));
        }

        if (text is not null)
        {
            Found.Add((name, text));
        }

        return text;
    }
}

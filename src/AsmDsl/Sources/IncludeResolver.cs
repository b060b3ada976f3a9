using AsmDsl.Text;

namespace AsmDsl.Sources;

/// <summary>
/// Finds an include beside the including file, and then from the working folder.
/// In each place it looks first among the given sources, and then on disk if that is allowed.
/// </summary>
internal sealed class IncludeResolver(IReadOnlyList<AssemblySource> given, bool readsDisk, Confinement? confinement = null)
    : IIncludeResolver
{
    private readonly Dictionary<string, SourceText?> found = [];

    public SourceText? Resolve(string name, string includingPath)
    {
        if (name.Length == 0 || name.Contains('\0'))
        {
            return null;
        }

        // Source from Windows has backslashes, and any letter case.
        var path = name.Replace('\\', '/');
        var beside = Path.Combine(Path.GetDirectoryName(includingPath) ?? string.Empty, path);
        var text = Find(beside) ?? Find(path);
        if (text is null && readsDisk && !IsAllowed(beside))
        {
            confinement?.NoteRefusal(name);
        }

        return text;
    }

    /// <summary>The path itself if it exists, or else the only one that differs from it just in letter case.</summary>
    private static string? Locate(string path)
    {
        if (Path.Exists(path) || path.Length == 0)
        {
            return path;
        }

        var parent = path.Length > Limits.PathLength ? null : Path.GetDirectoryName(path);
        if (parent is null || Locate(parent) is not { } folder)
        {
            return null;
        }

        var matches = Directory.EnumerateFileSystemEntries(folder.Length == 0 ? "." : folder)
            .Select(Path.GetFileName)
            .Where(entry => Path.GetFileName(path).Equals(entry, StringComparison.OrdinalIgnoreCase))
            .ToList();
        return matches is [{ } only] ? Path.Combine(folder, only) : null;
    }

    /// <summary>A form in which two names of one file are equal. The dot keeps an empty name from being an error.</summary>
    private static string Normalize(string path) => Path.GetFullPath(path.Replace('\\', '/').Replace('\0', '_') + ".");

    private bool IsAllowed(string path) => confinement?.Allows(path) != false;

    private SourceText? Read(string path)
    {
        try
        {
            // The file that is found may be spelled otherwise, and so be another link.
            if (Locate(path) is not { } file || !IsAllowed(file))
            {
                return null;
            }

            // Pipes and devices have no length, and reading one might never end.
            var link = new FileInfo(file);
            var target = link.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? link;
            return target.Length == 0 ? new SourceText(file, string.Empty) : AssemblySource.FromFile(file).Text;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private SourceText? Find(string path)
    {
        if (!found.TryGetValue(path, out var text))
        {
            text = Given(path, StringComparison.Ordinal) ?? Given(path, StringComparison.OrdinalIgnoreCase);
            if (text is null && readsDisk)
            {
                text = Read(path);
            }

            found[path] = text;
        }

        return text;
    }

    private SourceText? Given(string path, StringComparison comparison) =>
        given.FirstOrDefault(source => Normalize(source.Name).Equals(Normalize(path), comparison))?.Text;
}

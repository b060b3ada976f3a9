using AsmDsl.Machines;
using AsmDsl.Sources;

namespace AsmDsl.Editing.Language;

/// <summary>The files as the user sees them: what is open in the editor, and otherwise what is on disk.</summary>
/// <remarks>A file that has not changed is always the same <see cref="AssemblySource"/>, so others may remember things by that.</remarks>
internal sealed class SourceFiles
{
    private const int MostNeighbours = 500;
    private const int LargestFile = 4 << 20;

    private readonly Dictionary<string, (DateTime Time, long Length, AssemblySource Source)> read = new(FilePaths.Comparer);

    /// <summary>The extensions of source files, and of the files that they usually include.</summary>
    public HashSet<string> Extensions { get; } =
        new([.. MachineCatalogue.Extensions, ".inc", ".h", ".m4"], StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, OpenDocument> Open { get; } = new(FilePaths.Comparer);

    /// <summary>The files in a folder, in order of name; none if it cannot be read.</summary>
    public static List<string> List(string? folder, string pattern)
    {
        try
        {
            return folder is null ? [] : [.. Directory.EnumerateFiles(folder, pattern).Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    public string UriOf(string path) => Open.TryGetValue(path, out var document) ? document.Uri : FilePaths.ToUri(path);

    public bool IsAssembly(string path) => Extensions.Contains(Path.GetExtension(path));

    public AssemblySource? Find(string path) => Open.TryGetValue(path, out var document) ? document.Source : Read(path);

    /// <summary>
    /// The other assembly files that one may belong with: those beside it and in the folder above, and those that are open.
    /// </summary>
    public IEnumerable<AssemblySource> Around(string path)
    {
        var folder = FilePaths.FolderOf(path);
        var onDisk = List(folder, "*").Concat(List(Path.GetDirectoryName(folder), "*")).Where(IsAssembly).Take(MostNeighbours);
        var open = Open.Keys.Where(other => !DescriptionPaths.IsDescription(other));
        return onDisk.Union(open, FilePaths.Comparer).Except([path], FilePaths.Comparer).Select(Find).OfType<AssemblySource>();
    }

    private AssemblySource? Read(string path)
    {
        try
        {
            // Pipes and devices have no length, and reading one might never end.
            if (DiskFile.Resolve(path) is not { Length: > 0 and <= LargestFile } file)
            {
                return null;
            }

            if (!read.TryGetValue(path, out var known) || known.Time != file.LastWriteTimeUtc || known.Length != file.Length)
            {
                known = (file.LastWriteTimeUtc, file.Length, AssemblySource.FromFile(path));
                read[path] = known;
            }

            return known.Source;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}

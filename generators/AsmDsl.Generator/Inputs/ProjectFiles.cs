using AsmDsl.Generator.Describing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator.Inputs;

/// <summary>All of a project's additional files, which are the only files that a generator can see.</summary>
internal sealed class ProjectFiles
{
    private readonly ILookup<string, ProjectFile> byPath;

    public ProjectFiles(IEnumerable<ProjectFile> files, ProjectSettings settings, ProjectMachines machines)
    {
        All = WithoutRepeats(files);
        Settings = settings;
        Machines = machines;
        byPath = All.ToLookup(file => file.Source.FullPath, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The files in the project's order, which is the order in which the files of one class are linked.</summary>
    public IReadOnlyList<ProjectFile> All { get; }

    public ProjectSettings Settings { get; }

    public ProjectMachines Machines { get; }

    public static ProjectFiles Read(AnalyzerOptions options, Compilation compilation)
    {
        var files = options.AdditionalFiles.Select(text => ProjectFile.Read(text, options.AnalyzerConfigOptionsProvider)).ToList();
        var machines = ProjectMachines.Read(DescriptionsAmong(files), compilation);
        return new ProjectFiles(files, ProjectSettings.Read(options.AnalyzerConfigOptionsProvider), machines);
    }

    public static EquatableArray<SourceFile> DescriptionsAmong(IEnumerable<ProjectFile> files) =>
        [.. files.Select(file => file.Source).Where(source => source.IsDescription)];

    /// <summary>The file that source includes: beside the including file, or else from the project's folder.</summary>
    public SourceFile? FindInclude(string name, string includingPath)
    {
        var found = FindIn(FilePaths.Folder(includingPath), name) ?? FindIn(Settings.Folder, name);
        return found?.Source;
    }

    /// <summary>
    /// The files that an attribute may mean: from the project's folder, beside the C# file, or else any whose path ends so.
    /// </summary>
    public IReadOnlyList<ProjectFile> FindNamed(string name, string declaringPath)
    {
        var found = FindIn(Settings.Folder, name) ?? FindIn(FilePaths.Folder(declaringPath), name);
        if (found is not null)
        {
            return [found];
        }

        var ending = "/" + FilePaths.Normalize(name);
        return [.. All.Where(file => file.Source.FullPath.EndsWith(ending, StringComparison.OrdinalIgnoreCase))];
    }

    // A file that the package adds may be listed by hand as well. An .asm file keeps its first place, and any other takes the place
    // that the user gave it. Projects that list such files rely on their order.
    private static List<ProjectFile> WithoutRepeats(IEnumerable<ProjectFile> files) =>
    [
        .. files.Select((file, place) => (File: file, Place: place))
            .GroupBy(item => item.File.Source.FullPath)
            .Select(repeats => FilePaths.Extension(repeats.Key) == ".asm" ? repeats.First() : repeats.Last())
            .OrderBy(item => item.Place)
            .Select(item => item.File),
    ];

    // Letter case is forgiven where only one file can be meant.
    private ProjectFile? FindIn(string folder, string name)
    {
        var path = FilePaths.Combine(folder, name);
        var matches = byPath[path].ToList();
        return matches is [var only] ? only : matches.Find(file => file.Source.FullPath == path);
    }
}

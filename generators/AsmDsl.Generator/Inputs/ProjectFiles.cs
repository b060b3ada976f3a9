using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator.Inputs;

/// <summary>The properties of the user's project that matter here.</summary>
internal sealed record ProjectSettings(string Folder, string RootNamespace)
{
    public static ProjectSettings Read(AnalyzerConfigOptionsProvider options) => new(
        options.GlobalOptions.TryGetValue("build_property.ProjectDir", out var folder) ? folder : string.Empty,
        options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var name) ? name : string.Empty);
}

/// <summary>All of a project's additional files, which are the only files that a generator can see.</summary>
internal sealed class ProjectFiles
{
    private readonly ILookup<string, ProjectFile> byPath;

    public ProjectFiles(IEnumerable<ProjectFile> files, ProjectSettings settings)
    {
        // A file that the package's glob adds may be listed by hand as well.
        All = [.. files.GroupBy(file => file.Source.FullPath).Select(same => same.First())];
        Settings = settings;
        byPath = All.ToLookup(file => file.Source.FullPath, StringComparer.OrdinalIgnoreCase);
    }

    public IReadOnlyList<ProjectFile> All { get; }

    public ProjectSettings Settings { get; }

    public static ProjectFiles Read(AnalyzerOptions options) => new(
        options.AdditionalFiles.Select(text => ProjectFile.Read(text, options.AnalyzerConfigOptionsProvider)),
        ProjectSettings.Read(options.AnalyzerConfigOptionsProvider));

    /// <summary>The file that source includes: beside the including file, or else from the project's folder.</summary>
    public SourceFile? FindInclude(string name, string includingPath) => (In(FilePaths.Folder(includingPath), name) ?? In(Settings.Folder, name))?.Source;

    /// <summary>The files that an attribute may mean: from the project's folder, beside the C# file, or else any whose path ends so.</summary>
    public IReadOnlyList<ProjectFile> FindNamed(string name, string declaringPath)
    {
        var ending = "/" + FilePaths.Normalize(name);
        return (In(Settings.Folder, name) ?? In(FilePaths.Folder(declaringPath), name)) is { } found
            ? [found]
            : [.. All.Where(file => file.Source.FullPath.EndsWith(ending, StringComparison.OrdinalIgnoreCase))];
    }

    // Letter case is forgiven where only one file can be meant.
    private ProjectFile? In(string folder, string name)
    {
        var path = FilePaths.Combine(folder, name);
        var matches = byPath[path].ToList();
        return matches is [var only] ? only : matches.Find(file => file.Source.FullPath == path);
    }
}

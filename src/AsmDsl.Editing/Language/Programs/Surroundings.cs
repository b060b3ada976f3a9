using System.Runtime.CompilerServices;
using AsmDsl.Sources;

namespace AsmDsl.Editing.Language;

/// <summary>What is known about the files and projects around the open documents.</summary>
internal sealed class Surroundings
{
    private readonly Dictionary<string, CSharpProject?> projectByFolder = new(FilePaths.Comparer);
    private readonly Dictionary<string, CSharpProject> projects = new(FilePaths.Comparer);
    private readonly ConditionalWeakTable<AssemblySource, Dictionary<Machine, FileSummary>> summaries = [];

    public SourceFiles Files { get; } = new();

    public EditorSettings Settings { get; set; } = EditorSettings.None;

    /// <summary>Forgets what a change on disk may have outdated.</summary>
    public void Forget()
    {
        projectByFolder.Clear();
        projects.Clear();
        summaries.Clear();
    }

    /// <summary>Forgets the summaries that rest on a file that has been edited.</summary>
    public void ForgetIncludersOf(string path)
    {
        foreach (var (source, byMachine) in summaries.ToList())
        {
            if (byMachine.Values.Any(summary => summary.Includes.Contains(path)))
            {
                summaries.Remove(source);
            }
        }
    }

    public CSharpProject? ProjectOf(string path)
    {
        if (FilePaths.FolderOf(path) is not { } folder)
        {
            return null;
        }

        if (!projectByFolder.TryGetValue(folder, out var project))
        {
            if (CSharpProject.FileAbove(folder) is { } file && !projects.TryGetValue(file, out project))
            {
                project = new CSharpProject(file, Files);
                projects[file] = project;
            }

            projectByFolder[folder] = project;
        }

        return project;
    }

    /// <summary>The other assembly files that one may belong with.</summary>
    public List<AssemblySource> NeighboursOf(string path)
    {
        var inProject = ProjectOf(path)?.AssemblyFiles.Except([path], FilePaths.Comparer).Select(Files.Find) ?? [];
        return [.. Files.Around(path).Union(inProject.OfType<AssemblySource>())];
    }

    /// <summary>The descriptions that a file may name: those in its folder and above, in its C# project, and open in the editor.</summary>
    public NearbyMachines MachinesAround(string path)
    {
        var paths = DescriptionPaths.InAndAbove(FilePaths.FolderOf(path))
            .Union(ProjectOf(path)?.Descriptions ?? [], FilePaths.Comparer)
            .Union(Files.Open.Keys.Where(DescriptionPaths.IsDescription), FilePaths.Comparer);
        return new NearbyMachines(paths.Select(Files.Find).OfType<AssemblySource>());
    }

    /// <summary>The machines that are described in a file's own folder.</summary>
    public List<Machine> MachinesBeside(string path) =>
    [
        .. MachinesAround(path).Files
            .Where(file => FilePaths.FolderOf(file.Source.Name) == FilePaths.FolderOf(path))
            .Select(file => file.Machine)
            .OfType<Machine>(),
    ];

    /// <param name="path">The file that includes.</param>
    /// <param name="edited">Texts that hide even the editor's.</param>
    public IncludeLog IncludesFor(string path, IEnumerable<AssemblySource>? edited = null) =>
        new([.. edited ?? [], .. Files.Open.Values.Select(document => document.Source)], ProjectOf(path)?.Folder);

    public FileSummary SummaryOf(AssemblySource source, Machine machine)
    {
        var byMachine = summaries.GetOrCreateValue(source);
        if (!byMachine.TryGetValue(machine, out var summary))
        {
            summary = new FileSummary(machine, source, IncludesFor(source.Name));
            byMachine[machine] = summary;
        }

        return summary;
    }
}

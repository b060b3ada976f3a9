using AsmDsl.Annotations;

namespace AsmDsl.Editing.Language;

/// <summary>Finds the program that a file is part of, since an editor opens files and has no command line to list them.</summary>
/// <remarks>
/// An included file belongs to the program of the file that includes it. A C# project says which files it links.
/// Without one, files of a folder are linked where one exports a name that another lacks, unless they export the same name.
/// </remarks>
internal sealed class ProgramFinder(Surroundings surroundings, MachineFinder machines)
{
    private const int DeepestIncludes = 8;

    public ProgramPlan Find(AssemblySource file)
    {
        var root = file;
        var neighbours = surroundings.NeighboursOf(file.Name);
        for (var depth = 0; depth < DeepestIncludes && IncluderOf(root, neighbours) is { } includer; depth++)
        {
            root = includer;
            neighbours = surroundings.NeighboursOf(root.Name);
        }

        var plan =
            DeclaredParts(root, neighbours) is { } parts ? new ProgramPlan(MachineOf(root, parts), parts) : ByNames(root, neighbours);

        // A project's build links what it is told of, and fails on any name that is left.
        var isBuilt = plan.Choice.IsDeclared && surroundings.ProjectOf(root.Name) is not null;
        plan = plan with { IsLoneModule = plan.Parts.Count == 1 && !isBuilt };
        return machines.Declared(file) is { By: ChosenBy.FileSetting } own ? plan with { Choice = own } : plan;
    }

    private static bool Mentions(AssemblySource source, string text) => source.Text.Text.Contains(text, StringComparison.OrdinalIgnoreCase);

    private static bool AreInOneFolder(AssemblySource first, AssemblySource second) =>
        FilePaths.FolderOf(first.Name) is { } folder && folder == FilePaths.FolderOf(second.Name);

    private AssemblySource? IncluderOf(AssemblySource file, List<AssemblySource> neighbours)
    {
        if (FileHeader.Read(file.Text).Machine is not null)
        {
            return null;
        }

        // A file in the middle of a chain may have nothing to show its own machine by, so the whole chain is looked at.
        var naming = neighbours.FindAll(other => Mentions(other, Path.GetFileName(file.Name)));
        var namingThose = neighbours.Where(other => naming.Exists(middle => Mentions(other, Path.GetFileName(middle.Name))));
        var openFirst = naming.Union(namingThose).OrderByDescending(other => surroundings.Files.Open.ContainsKey(other.Name));
        return openFirst.FirstOrDefault(Includes);

        bool Includes(AssemblySource other) =>
            machines.Choose(other).Machine is { } machine && surroundings.SummaryOf(other, machine).Includes.Contains(file.Name);
    }

    private List<AssemblySource>? DeclaredParts(AssemblySource root, List<AssemblySource> neighbours)
    {
        var project = surroundings.ProjectOf(root.Name);
        if (project?.DeclarationOf(root.Name) is var (paths, _))
        {
            return [.. paths.Select(surroundings.Files.Find).OfType<AssemblySource>()];
        }

        if (ClassOf(root) is not { } name)
        {
            return null;
        }

        var reachable =
            neighbours.Where(other => project is null ? AreInOneFolder(root, other) : surroundings.ProjectOf(other.Name) == project);
        return [.. reachable.Where(other => ClassOf(other) == name).Append(root).OrderBy(part => part.Name, StringComparer.Ordinal)];

        string? ClassOf(AssemblySource source) => FileHeader.Read(source.Text).Class?.Text ?? project?.MetadataOf(source.Name, "Class");
    }

    private MachineChoice MachineOf(AssemblySource root, List<AssemblySource> parts) =>
        parts.Prepend(root).Select(machines.Declared).FirstOrDefault(choice => choice is not null) ?? machines.Choose(root);

    private ProgramPlan ByNames(AssemblySource root, List<AssemblySource> neighbours)
    {
        var choice = machines.Choose(root);
        var candidates = neighbours.FindAll(other => AreInOneFolder(root, other));
        if (choice.Machine is not { } machine || candidates.Count == 0)
        {
            return new ProgramPlan(choice, [root]);
        }

        // The first file may be where the program starts, so users go before the files that they use.
        List<AssemblySource> parts = [root];
        while (true)
        {
            var summaries = parts.ConvertAll(part => surroundings.SummaryOf(part, machine));
            var exports = summaries.SelectMany(summary => summary.Exports).ToHashSet(machine.Dialect.SymbolComparer);
            var missing = summaries.SelectMany(summary => summary.Imports).Where(name => !exports.Contains(name)).ToList();
            var hasStart = summaries.Exists(summary => summary.HasEntry) || parts[0] != root;
            if (Partner(missing, summary => summary.Exports, summaries) is { } supplier)
            {
                parts.Add(supplier);
            }
            else if (!hasStart && Partner([.. exports], summary => summary.Imports, summaries) is { } user)
            {
                parts.Insert(0, user);
            }
            else
            {
                break;
            }
        }

        var ordered = parts.OrderByDescending(part => surroundings.SummaryOf(part, machine).HasEntry).ToList();
        return new ProgramPlan(MachineOf(root, ordered), ordered);

        AssemblySource? Partner(List<string> names, Func<FileSummary, HashSet<string>> side, List<FileSummary> linked) => candidates
            .Except(parts)
            .Where(other => names.Exists(name => Mentions(other, name)) && IsFor(other, machine))
            .Where(other => side(surroundings.SummaryOf(other, machine)).Overlaps(names))
            .FirstOrDefault(other => Fits(surroundings.SummaryOf(other, machine), linked));
    }

    private static bool Fits(FileSummary added, List<FileSummary> linked) => !added.IsForeign && !linked.Exists(added.ClashesWith);

    private bool IsFor(AssemblySource source, Machine machine) =>
        machines.Declared(source) is not { } declared || declared.Machine?.Family == machine.Family;
}

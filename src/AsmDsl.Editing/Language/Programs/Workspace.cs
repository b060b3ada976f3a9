using AsmDsl.Analysis;
using AsmDsl.Sources;

namespace AsmDsl.Editing.Language;

/// <summary>The open documents and their programs. Any edit drops every snapshot that it could have outdated.</summary>
internal sealed class Workspace
{
    private readonly Dictionary<string, (ProgramPlan Plan, ProgramSnapshot? Snapshot)> programs = new(FilePaths.Comparer);
    private readonly Dictionary<string, LiftCache> caches = new(FilePaths.Comparer);
    private readonly MachineFinder machines;
    private readonly ProgramFinder finder;

    public Workspace()
    {
        machines = new MachineFinder(Surroundings);
        finder = new ProgramFinder(Surroundings, machines);
    }

    public Surroundings Surroundings { get; } = new();

    public SourceFiles Files => Surroundings.Files;

    public void Open(OpenDocument document)
    {
        Files.Open[document.Path] = document;
        Reload(document.Path);
    }

    public void Edit(OpenDocument document)
    {
        Files.Open[document.Path] = document;
        if (DescriptionPaths.IsDescription(document.Path))
        {
            Reload(document.Path);
            return;
        }

        Surroundings.ForgetIncludersOf(document.Path);
        foreach (var (path, (_, snapshot)) in programs.ToList())
        {
            // The edit may have supplied a name that another program lacks.
            var mayBeAffected = snapshot is not null && (snapshot.Texts.ContainsKey(document.Path) || snapshot.Errors.Count > 0);
            if (mayBeAffected || path == document.Path)
            {
                programs.Remove(path);
            }
        }
    }

    public void Close(string path)
    {
        Files.Open.Remove(path);
        Reload(path);
    }

    /// <summary>Starts afresh, after a change on disk or in the settings.</summary>
    public void Reload(string? changed = null)
    {
        if (changed is not null)
        {
            machines.Forget(changed);
        }

        Surroundings.Forget();
        programs.Clear();
        caches.Clear();
    }

    public ProgramPlan? PlanOf(string path) => ProgramOf(path)?.Plan;

    /// <summary>A file as a description, or null if it is not one.</summary>
    public DescriptionFile? DescriptionAt(string path) =>
        DescriptionPaths.IsDescription(path) && Files.Find(path) is { } source ? DescriptionFile.Of(source) : null;

    /// <summary>A file's program, or null if it has no machine.</summary>
    public ProgramSnapshot? SnapshotOf(string path) => ProgramOf(path)?.Snapshot;

    /// <summary>A file's tokens, or null if it has no machine.</summary>
    public IndexedFile? IndexOf(string path) => SnapshotOf(path)?.Names.Files.GetValueOrDefault(path);

    /// <summary>
    /// A name as each program that shares its definition has it. Several programs may use one library or include one file.
    /// </summary>
    public List<Name> Everywhere(Name name)
    {
        List<Name> found = [name];
        if (name.Definition is not { } definition)
        {
            return found;
        }

        var neighbours = Surroundings.NeighboursOf(definition.File.Path).Union(Surroundings.NeighboursOf(name.Tokens[0].File.Path));
        foreach (var other in neighbours.Where(other => other.Text.Text.Contains(name.Text, StringComparison.OrdinalIgnoreCase)))
        {
            var isCovered = found.Exists(known => known.Program.Texts.ContainsKey(other.Name));
            var program = isCovered ? null : SnapshotOf(other.Name);
            var file = program?.Texts.ContainsKey(definition.File.Path) == true ? program.Names.Files[definition.File.Path] : null;
            if (file?.TokenAt(definition.Start)?.Name is { } same)
            {
                found.Add(same);
            }
        }

        return found;
    }

    private (ProgramPlan Plan, ProgramSnapshot? Snapshot)? ProgramOf(string path)
    {
        if (DescriptionPaths.IsDescription(path) || Files.Find(path) is not { } source)
        {
            return null;
        }

        if (!programs.TryGetValue(path, out var program) || IsOutdated(program.Plan))
        {
            var plan = finder.Find(source);
            program = (plan, plan.Choice.Machine is { } machine ? Shared(plan) ?? Assemble(machine, plan) : null);
            programs[path] = program;
        }

        return program;
    }

    private bool IsOutdated(ProgramPlan plan) => plan.Parts.Any(part => Files.Find(part.Name) != part);

    private ProgramSnapshot Assemble(Machine machine, ProgramPlan plan)
    {
        var first = plan.Parts[0].Name;
        caches.TryAdd(first, new LiftCache());
        return new ProgramSnapshot(machine, plan, Surroundings.IncludesFor(first)) { Cache = caches[first] };
    }

    private ProgramSnapshot? Shared(ProgramPlan plan) => programs.Values
        .FirstOrDefault(known => known.Plan.Choice.Machine == plan.Choice.Machine && known.Plan.Parts.SequenceEqual(plan.Parts))
        .Snapshot;
}

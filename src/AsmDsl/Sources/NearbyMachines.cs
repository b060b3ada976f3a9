using AsmDsl.Execution;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Sources;

/// <summary>Finds an id among the descriptions around a source file. It is asked only about ids that are not built in.</summary>
/// <param name="nearestFirst">The descriptions.</param>
internal sealed class NearbyMachines(IEnumerable<AssemblySource> nearestFirst)
{
    public List<DescriptionFile> Files { get; } = [.. nearestFirst.Select(DescriptionFile.Of)];

    /// <summary>Whether an id, which settings may follow, is that of a built-in machine.</summary>
    public static bool IsBuiltIn(string id) =>
        MachineCatalogue.Ids.Contains(id.Split(SettingValues.Separator)[0], StringComparer.OrdinalIgnoreCase);

    /// <summary>The nearest description with an id, or else null and what to tell the user.</summary>
    public DescriptionFile? Find(string id, out string problem)
    {
        var name = id.Split(SettingValues.Separator)[0];
        var matching = Files.FindAll(file => file.Id.Equals(name, StringComparison.OrdinalIgnoreCase));
        var nearest = matching.FindAll(file => FolderOf(file) == FolderOf(matching[0]));
        var chosen = nearest is [var only] ? only : nearest.Find(IsNamedAfterItsId);
        problem = (chosen, nearest) switch
        {
            (not null, _) => $"{name} has no settings",
            (_, [var first, var second, ..]) =>
                $"{first.Source.Name} and {second.Source.Name} both describe {name}; give one another id, or call one {name}.machine",
            _ => DescribeUnknown(name),
        };
        return name == id ? chosen : null;
    }

    private static string? FolderOf(DescriptionFile file) => Path.GetDirectoryName(file.Source.Name);

    private static bool IsNamedAfterItsId(DescriptionFile file) => Path.GetFileNameWithoutExtension(file.Source.Name) == file.Id;

    private string DescribeUnknown(string id)
    {
        var ids = Files.Select(file => file.Id).Union(MachineCatalogue.Ids).ToList();
        return $"there is no machine '{id}'{Spelling.Suggest(id, ids).TrimEnd('?')}; the machines are {string.Join(", ", ids)}";
    }
}

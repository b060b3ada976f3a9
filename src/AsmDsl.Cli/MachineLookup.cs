using AsmDsl.Machines;
using AsmDsl.Sources;

namespace AsmDsl.Cli;

/// <summary>Turns what a user has written for a machine into one: a built-in id, a description's path, or its id.</summary>
/// <param name="sources">The files around which descriptions are looked for, before the working folder.</param>
/// <param name="isUntrusted">Whether the files are a stranger's, who must not choose what their instructions mean.</param>
internal sealed class MachineLookup(AssemblySource[] sources, bool isUntrusted = false)
{
    /// <summary>The descriptions in the folder of the first file.</summary>
    public List<DescriptionFile> Beside =>
        field ??= isUntrusted ? [] : [.. Read(DescriptionPaths.In(FolderOf(sources[0]))).Select(DescriptionFile.Of)];

    /// <summary>The descriptions that an id may name, the nearest first.</summary>
    public NearbyMachines Nearby => field ??= new NearbyMachines(isUntrusted ? [] : Read(PathsAround()));

    /// <exception cref="FaultyDescriptionException">The file has mistakes.</exception>
    public static Machine MachineOf(DescriptionFile file) => file.Machine ?? throw new FaultyDescriptionException(file);

    /// <summary>Finds what a command names, which may be a path.</summary>
    public Machine FindNamed(string idOrPath) =>
        DescriptionPaths.IsDescription(idOrPath) ? MachineOf(DescriptionFile.Of(AssemblySource.FromFile(idOrPath))) : Find(idOrPath);

    /// <param name="id">An id, which settings may follow.</param>
    /// <param name="place">Where a file gives the id, as the start of a message.</param>
    public Machine Find(string id, string place = "") => MachineCatalogue.Find(id) ?? FindDescribed(id, place);

    private static string? FolderOf(AssemblySource source) => Path.GetDirectoryName(Path.GetFullPath(source.Name));

    private static IEnumerable<AssemblySource> Read(IEnumerable<string> paths) =>
        paths.Where(DiskFile.IsOrdinary).Select(AsTheUserWouldWrite).Select(AssemblySource.FromFile);

    private static string AsTheUserWouldWrite(string path) =>
        Path.GetRelativePath(Environment.CurrentDirectory, path) is var relative && relative.Length < path.Length ? relative : path;

    private IEnumerable<string> PathsAround() =>
        sources.Select(FolderOf).Append(Environment.CurrentDirectory).Distinct().SelectMany(DescriptionPaths.InAndAbove).Distinct();

    private Machine FindDescribed(string id, string place)
    {
        if (NearbyMachines.IsBuiltIn(id))
        {
            throw new UsageException(place + MachineCatalogue.DescribeUnknown(id));
        }

        var advice = isUntrusted ? ". With --untrusted, a description counts only if -m gives its path" : string.Empty;
        return MachineOf(Nearby.Find(id, out var problem) ?? throw new UsageException(place + problem + advice));
    }
}

namespace AsmDsl.Sources;

/// <summary>A folder with all that is below it, which neither <c>..</c> nor a link leads out of.</summary>
internal sealed class ConfinedFolder(string folder)
{
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    private string? Root => field ??= FollowLinks(Path.GetFullPath(folder));

    /// <summary>The folder that a file is named in, whatever the file itself links to.</summary>
    public static ConfinedFolder Around(string file) => new(Path.GetDirectoryName(Path.GetFullPath(file))!);

    /// <summary>Whether a path ends inside the folder. The file need not exist.</summary>
    public bool Contains(string path)
    {
        // .NET takes ".." out of a path before the system sees it, as GetFullPath does.
        var step = FollowLinks(Path.GetFullPath(path));
        while (step is not null && step != Root)
        {
            step = Path.GetDirectoryName(step);
        }

        return step is not null;
    }

    /// <summary>Walks a full path as the system would, to one with no links in it. Null if the links do not end.</summary>
    private static string? FollowLinks(string path)
    {
        var reached = string.Empty;
        var ahead = new Stack<string>();
        var links = 0;
        Enter(path);
        while (ahead.TryPop(out var name))
        {
            var next = name == ".." ? Path.GetDirectoryName(reached) ?? reached : Path.Join(reached, name);
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                reached = next;
                continue;
            }

            links++;
            if (links > MostLinks)
            {
                return null;
            }

            Enter(target);
        }

        return reached;

        void Enter(string route)
        {
            var root = Path.GetPathRoot(route) ?? string.Empty;
            if (root.Length > 0)
            {
                reached = root;
            }

            var names = route[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            foreach (var name in names.Where(name => name != ".").Reverse())
            {
                ahead.Push(name);
            }
        }
    }
}

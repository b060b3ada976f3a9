namespace AsmDsl.Generator.Inputs;

/// <summary>Works on paths as text, with either kind of slash. A generator may not ask the file system.</summary>
internal static class FilePaths
{
    /// <summary>The path with forward slashes, and without <c>.</c> and <c>..</c> where they can be removed.</summary>
    public static string Normalize(string path)
    {
        var parts = new List<string>();
        foreach (var part in path.Split('/', '\\'))
        {
            if (part == ".." && parts is [.., not ("" or "..")])
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else if (part != "." && (part.Length > 0 || parts.Count == 0))
            {
                parts.Add(part);
            }
        }

        return string.Join("/", parts);
    }

    public static string Combine(string folder, string path) =>
        Normalize(folder.Length == 0 || IsAbsolute(path) ? path : $"{folder}/{path}");

    public static string Folder(string path) => path.Substring(0, NameStart(path));

    public static string Name(string path) => path.Substring(NameStart(path));

    public static string Extension(string path)
    {
        var dot = path.LastIndexOf('.');
        return dot > NameStart(path) ? path.Substring(dot) : string.Empty;
    }

    public static string Stem(string path) => Name(path.Substring(0, path.Length - Extension(path).Length));

    private static bool IsAbsolute(string path) => path is ['/' or '\\', ..] or [_, ':', ..];

    private static int NameStart(string path) => path.LastIndexOfAny(['/', '\\']) + 1;
}

namespace AsmDsl.Editing.Language;

/// <summary>Turns URIs into full paths and back. A document that is no file, such as an untitled one, has its URI for a path.</summary>
internal static class FilePaths
{
    public static StringComparer Comparer { get; } = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static bool IsOnDisk(string path) => Path.IsPathFullyQualified(path) && !path.Contains('\0');

    public static string Normalize(string path) => IsOnDisk(path) || File.Exists(path) ? Path.GetFullPath(path) : path;

    public static string? FolderOf(string path) => IsOnDisk(path) ? Path.GetDirectoryName(path) : null;

    public static string FromUri(string uri)
    {
        if (!Uri.TryCreate(uri, UriKind.Absolute, out var parsed) || !parsed.IsFile)
        {
            return uri;
        }

        // VS Code escapes the colon of a drive, and then the slash before it stays.
        var path = parsed.LocalPath;
        return Normalize(OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? path[1..] : path);
    }

    public static string ToUri(string path)
    {
        if (!IsOnDisk(path))
        {
            return path;
        }

        var escaped = string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return escaped switch
        {
            ['/', '/', ..] => "file:" + escaped,
            ['/', ..] => "file://" + escaped,
            _ => "file:///" + escaped,
        };
    }
}

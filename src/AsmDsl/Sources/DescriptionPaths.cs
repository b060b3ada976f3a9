namespace AsmDsl.Sources;

/// <summary>Where descriptions are looked for.</summary>
internal static class DescriptionPaths
{
    public const string Extension = ".machine";

    public static bool IsDescription(string path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>The descriptions in a folder, in order of name; none if it cannot be read.</summary>
    public static List<string> In(string? folder)
    {
        try
        {
            return folder is null ? [] : [.. Directory.EnumerateFiles(folder).Where(IsDescription).Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>The descriptions in a folder and in those above it, the nearest first.</summary>
    public static IEnumerable<string> InAndAbove(string? folder)
    {
        for (; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            foreach (var path in In(folder))
            {
                yield return path;
            }
        }
    }
}

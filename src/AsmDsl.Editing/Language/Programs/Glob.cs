using System.Text.RegularExpressions;

namespace AsmDsl.Editing.Language;

/// <summary>Matches paths against patterns with <c>*</c>, <c>**</c> and <c>?</c>, as project files and editors write them.</summary>
internal static class Glob
{
    /// <summary>Whether a pattern names a file. A relative pattern starts from a folder, or with none, from any.</summary>
    public static bool Matches(string pattern, string? folder, string path)
    {
        pattern = pattern.Replace('\\', '/');
        if (folder is not null || Path.IsPathRooted(pattern))
        {
            pattern = FilePaths.Normalize(Path.Combine(folder ?? string.Empty, pattern)).Replace('\\', '/');
        }

        var expression = Regex.Escape(pattern)
            .Replace(@"\*\*/", "(.*/)?", StringComparison.Ordinal)
            .Replace(@"\*\*", ".*", StringComparison.Ordinal)
            .Replace(@"\*", "[^/]*", StringComparison.Ordinal)
            .Replace(@"\?", "[^/]", StringComparison.Ordinal);
        var options = OperatingSystem.IsLinux() ? RegexOptions.None : RegexOptions.IgnoreCase;
        return Regex.IsMatch(path.Replace('\\', '/'), $"(^|/){expression}$", options, TimeSpan.FromSeconds(1));
    }
}

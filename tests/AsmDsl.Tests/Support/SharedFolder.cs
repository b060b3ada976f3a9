namespace AsmDsl.Tests.Support;

/// <summary>The outside test data that may lie in a folder called <c>shared</c> beside the checkout.</summary>
internal static class SharedFolder
{
    public static string? Root { get; } = Find();

    public static string PathOf(string relative) => Path.Combine(Root!, relative);

    /// <summary>Lines of a numbered specification, counted from 1, without its code fences.</summary>
    public static string SpecLines(string number, int first, int last)
    {
        var lines = File.ReadAllText(Directory.GetFiles(PathOf("specs"), number + "_*").Single()).Split('\n');
        return string.Join('\n', lines[(first - 1)..last].Where(line => !line.StartsWith("```", StringComparison.Ordinal))) + "\n";
    }

    private static string? Find()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "AsmDsl.sln")))
        {
            folder = folder.Parent;
        }

        var shared = folder?.Parent is { } parent ? Path.Combine(parent.FullName, "shared") : null;
        return Directory.Exists(shared) ? shared : null;
    }
}

/// <summary>A test that needs <see cref="SharedFolder"/>.</summary>
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Needs.SharedFolder();
}

/// <summary>A theory that needs <see cref="SharedFolder"/>.</summary>
internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Needs.SharedFolder();
}

namespace AsmDsl.Tests.Support;

/// <summary>The reasons to skip a test, each null when the test can run.</summary>
internal static class Needs
{
    public static string? SharedFolder() => Support.SharedFolder.Root is null ? "There is no shared folder beside the checkout." : null;

    public static string? Tools(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? string.Empty).Split(Path.PathSeparator);
        var missing = names.FirstOrDefault(name => !folders.Any(folder => File.Exists(Path.Combine(folder, name))));
        return missing is null ? null : $"{missing} is not on the PATH.";
    }
}

/// <summary>A test that compares with reference tools.</summary>
internal sealed class OracleFactAttribute : FactAttribute
{
    public OracleFactAttribute(params string[] tools) => Skip = Needs.Tools(Tools = tools);

    public string[] Tools { get; }
}

/// <summary>A theory that compares with reference tools.</summary>
internal sealed class OracleTheoryAttribute : TheoryAttribute
{
    public OracleTheoryAttribute(params string[] tools) => Skip = Needs.Tools(Tools = tools);

    public string[] Tools { get; }
}

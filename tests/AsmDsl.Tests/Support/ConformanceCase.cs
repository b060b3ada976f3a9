using System.Text.Json;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Support;

/// <summary>A program with results that come from outside this project. <c>tests/Cases/README.md</c> has the format.</summary>
internal sealed record ConformanceCase(string Machine, string[] Files)
{
    public static readonly string Root = SamplePrograms.PathOf("tests/Cases");

    public string Folder { get; init; } = string.Empty;

    public ExpectedCells[]? Image { get; init; }

    public ExpectedRun[] Runs { get; init; } = [];

    public ExpectedDiagnostic[]? Diagnostics { get; init; }

    public string[] Paths => [.. Files.Select(file => Path.Combine(Folder, file))];

    /// <summary>The cases of one group, or of all, as paths from <see cref="Root"/>.</summary>
    public static IEnumerable<string> Names(string group = "") => Directory
        .GetFiles(Path.Combine(Root, group), "*.case.json", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Root, path))
        .Order(StringComparer.Ordinal);

    public static IEnumerable<ConformanceCase> Corpus() => Names("corpus").Select(Read);

    public static ConformanceCase Read(string name)
    {
        var path = Path.Combine(Root, name);
        var read = JsonSerializer.Deserialize<ConformanceCase>(File.ReadAllText(path), JsonSerializerOptions.Web)!;
        return read with { Folder = Path.GetDirectoryName(path)! };
    }

    internal sealed record ExpectedCells(string Units, string? Segment = null, string? Address = null);

    internal sealed record ExpectedDiagnostic(string Id, int Line);

    internal sealed record ExpectedRun(
        string Stdin = "", string[]? Options = null, string? Stdout = null, int Exit = 0, long? Steps = null, int? FaultLine = null)
    {
        /// <summary>Each is an x, a y and a colour in hex.</summary>
        public JsonElement[][]? Pixels { get; init; }

        public Dictionary<int, string>? ScreenRows { get; init; }

        /// <summary>Whether the program neither faults nor reaches the step limit.</summary>
        public bool Halts => Exit is not (70 or 124);
    }
}

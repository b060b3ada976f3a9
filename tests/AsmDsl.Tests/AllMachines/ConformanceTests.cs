using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using AsmDsl.Devices;
using AsmDsl.Tests.Cli;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.AllMachines;

public partial class ConformanceTests
{
    public static TheoryData<string> Cases => [.. ConformanceCase.Names()];

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheToolGivesWhatTheOracleGave(string name)
    {
        var expected = ConformanceCase.Read(name);
        Assert.True(expected.Diagnostics is not null || expected.Image is not null || expected.Runs.Length > 0, "The case expects nothing.");

        // Programs write files, so each case runs in a copy of its folder.
        using var shell = new Shell();
        foreach (var path in Directory.GetFiles(expected.Folder))
        {
            File.Copy(path, shell.Files.PathOf(Path.GetFileName(path)));
        }

        var program = $"-m {expected.Machine} {string.Join(' ', expected.Files.Select(file => "~/" + file))}";
        if (expected.Diagnostics is not null)
        {
            AssertDiagnostics(shell, program, expected.Diagnostics);
        }

        if (expected.Image is not null)
        {
            AssertImage(shell, program, expected.Image);
        }

        Assert.All(expected.Runs, run => AssertRun(shell, program, run));
    }

    private static void AssertDiagnostics(Shell shell, string program, ConformanceCase.ExpectedDiagnostic[] expected)
    {
        var (status, output, error) = shell.Run($"check {program}");

        var wanted = expected.Select(diagnostic => $"{diagnostic.Id} at {diagnostic.Line}").ToHashSet();
        var printed = DiagnosticLine().Matches(output + error)
            .Select(match => (Severity: match.Groups["severity"].Value, Text: $"{match.Groups["id"]} at {match.Groups["line"]}"))
            .ToList();
        var found = printed.Where(item => item.Severity != "info" || wanted.Contains(item.Text)).Select(item => item.Text);
        Assert.Equal(wanted.Order(), found.Distinct().Order());
        Assert.Equal(printed.Exists(item => item.Severity == "error") ? 1 : 0, status);
    }

    private static void AssertImage(Shell shell, string program, ConformanceCase.ExpectedCells[] expected)
    {
        var (status, _, error) = shell.Run($"build --format json -o ~/image.json {program}");

        Assert.True(status == 0, error);
        var image = JsonElement.Parse(shell.Read("image.json"));
        var segments = image.GetProperty("segments").Deserialize<Segment[]>(JsonSerializerOptions.Web)!;
        foreach (var cells in expected)
        {
            var chosen = segments.Where(segment => cells.Segment is null || segment.Name == cells.Segment).ToList();
            var start = cells.Address is null ? chosen[0].Address : Hex(cells.Address);
            var wanted = cells.Units.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Hex).ToList();
            Assert.Equal(wanted, wanted.Select((_, offset) => CellAt(chosen, start + offset)));
        }
    }

    private static void AssertRun(Shell shell, string program, ConformanceCase.ExpectedRun run)
    {
        string[] screenshot = run switch
        {
            { Pixels: not null } => ["--screenshot", "~/screen.png"],
            { ScreenRows: not null } => ["--screenshot", "~/screen.txt"],
            _ => [],
        };
        var command = string.Join(' ', ["run", "--stats", "--files", "~/", .. screenshot, .. run.Options ?? [], program]);
        var (status, output, error) = shell.Run(command, run.Stdin);

        Assert.True(status == run.Exit, $"The exit status is {status}, not {run.Exit}: {error}");
        if (run.Stdout is not null)
        {
            Assert.Equal(run.Stdout, output);
        }

        if (run.Steps is not null)
        {
            Assert.Contains($"steps: {run.Steps}", error.ReplaceLineEndings("\n").Split('\n'));
        }

        if (run.FaultLine is not null)
        {
            Assert.Contains($"({run.FaultLine},", error, StringComparison.Ordinal);
        }

        AssertScreen(shell, run);
    }

    private static void AssertScreen(Shell shell, ConformanceCase.ExpectedRun run)
    {
        if (run.Pixels is not null)
        {
            var picture = Picture.LoadPng(shell.Files.PathOf("screen.png"));
            Assert.All(run.Pixels, pixel => Assert.Equal(pixel[2].GetString(), $"{picture[pixel[0].GetInt32(), pixel[1].GetInt32()]:X6}"));
        }
        else if (run.ScreenRows is not null)
        {
            var rows = shell.Read("screen.txt").Split('\n');
            Assert.All(run.ScreenRows, row => Assert.Equal(row.Value, rows[row.Key]));
        }
    }

    private static long CellAt(List<Segment> segments, long address) =>
        segments.FindLast(segment => address >= segment.Address && address < segment.Address + segment.Units.Length) is { } holder
            ? holder.Units[address - holder.Address]
            : 0;

    private static long Hex(string digits) =>
        digits.StartsWith('-') ? -Hex(digits[1..]) : long.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\((?<line>\d+),[\d,]+\): (?<severity>error|warning|info) (?<id>ASM\d{4}):")]
    private static partial Regex DiagnosticLine();

    private sealed record Segment(string Name, long Address, long[] Units);
}

using System.Text.Json;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;
using AsmDsl.Text;

namespace AsmDsl.Tests.Checking;

public class CheckedCorpusTests
{
    /// <summary>Runs every corpus program that is expected to end normally, checked, scrambled and counted.</summary>
    [SharedFact]
    public void NoCorrectProgramFailsACheckedRun()
    {
        var (failures, runs) = (new List<string>(), 0);
        foreach (var path in Directory.GetFiles(SharedFolder.PathOf("corpus"), "*.case.json", SearchOption.AllDirectories).Order())
        {
            var entry = JsonDocument.Parse(File.ReadAllText(path)).RootElement;
            if (!entry.TryGetProperty("runs", out var wanted) || MachineCatalogue.Find(entry.GetProperty("machine").GetString()!) is not { } machine || Link(machine, path, entry) is not { } image)
            {
                continue;
            }

            foreach (var run in wanted.EnumerateArray().Where(run => !run.TryGetProperty("exit", out var exit) || exit.GetInt32() is not (70 or 124)))
            {
                runs++;
                try
                {
                    var simulator = new Simulator(image, new RunOptions { Checked = true, Scramble = true, Coverage = new CodeCoverage() });
                    var output = simulator.Run(run.TryGetProperty("stdin", out var input) ? input.GetString()! : string.Empty).Output;
                    Assert.Equal(run.TryGetProperty("stdout", out var expected) ? expected.GetString() : output, output);
                }
                catch (MachineFaultException fault)
                {
                    failures.Add($"{fault.Location}: {fault.Reason}");
                }
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures.Distinct()));
        Assert.True(runs > 100, $"Only {runs} runs were found.");
    }

    private static ProgramImage? Link(Machine machine, string casePath, JsonElement entry)
    {
        var (diagnostics, files) = (new DiagnosticBag(), new Folder(Path.GetDirectoryName(casePath)!));
        var modules = entry.GetProperty("files").EnumerateArray().Select(file => file.GetString()!)
            .SelectMany(name => Toolchain.Load(machine, name, File.ReadAllBytes(files.PathOf(name)), diagnostics, files));
        var image = Linker.Link(machine, modules, diagnostics).Image;
        return diagnostics.HasErrors ? null : new ProgramImage(image);
    }

    private sealed class Folder(string root) : IIncludeResolver
    {
        public string PathOf(string name) => Path.Combine(root, name);

        public SourceText? Resolve(string name, string includingPath) => File.Exists(PathOf(name)) ? SourceDecoder.Decode(name, File.ReadAllBytes(PathOf(name))) : null;
    }
}

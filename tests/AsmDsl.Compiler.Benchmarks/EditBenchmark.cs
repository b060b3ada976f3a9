using System.Diagnostics;
using AsmDsl.Analyzers;
using AsmDsl.Compiler.Tests.Support;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Compiler.Benchmarks;

/// <summary>What an IDE does after a keystroke in one assembly file: run the generator again, and analyse that file.</summary>
internal static class EditBenchmark
{
    private const int Edits = 300;

    public static async Task Run()
    {
        var project = new TestProject();
        for (var i = 0; i < Workload.Files; i++)
        {
            project.File($"file{i}.asm", Workload.Assembly(i));
        }

        Assert.Empty(project.Findings());
        var times = new List<(double Generating, double Total)>();
        for (var edit = 0; edit < Edits; edit++)
        {
            project.File("file0.asm", Workload.Assembly(Workload.Files + edit));
            var clock = Stopwatch.StartNew();
            var output = project.Generate();
            var generating = clock.Elapsed.TotalMilliseconds;
            var options = project.Options;
            await output.WithAnalyzers([new AssemblyFileAnalyzer()], options).GetAnalysisResultAsync(options.AdditionalFiles[0], CancellationToken.None);
            times.Add((generating, clock.Elapsed.TotalMilliseconds));
        }

        // The first half warms the JIT up.
        var warm = times[(Edits / 2)..];
        Console.WriteLine(FormattableString.Invariant(
            $"edit: {Workload.Median(warm.Select(time => time.Total)):F1} ms, of which generating {Workload.Median(warm.Select(time => time.Generating)):F1} ms"));
    }
}

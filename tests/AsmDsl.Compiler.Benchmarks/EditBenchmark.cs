using System.Diagnostics;
using AsmDsl.Analyzers;
using AsmDsl.Compiler.Tests.Support;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Compiler.Benchmarks;

/// <summary>What an IDE does after a keystroke in one assembly file: run the generator again, and analyse that file.</summary>
internal static class EditBenchmark
{
    public static async Task Run(int edits)
    {
        var project = new TestProject();
        for (var i = 0; i < Workload.Files; i++)
        {
            project.File($"file{i}.asm", Workload.Assembly(i));
        }

        var output = project.Generate();
        Assert.Empty(project.LastRun.Diagnostics);
        var times = new List<(double Generating, double Total)>();
        var cpuWhenWarm = TimeSpan.Zero;
        for (var edit = 0; edit < edits; edit++)
        {
            cpuWhenWarm = edit == edits / 2 ? Environment.CpuUsage.TotalTime : cpuWhenWarm;
            project.File("file0.asm", Workload.Assembly(Workload.Files + edit));
            var clock = Stopwatch.StartNew();
            output = project.Regenerate(output);
            var generating = clock.Elapsed.TotalMilliseconds;
            var options = project.Options;
            await output.WithAnalyzers([new AssemblyFileAnalyzer()], options).GetAnalysisResultAsync(options.AdditionalFiles[0], CancellationToken.None);
            times.Add((generating, clock.Elapsed.TotalMilliseconds));
        }

        // The first half warms the JIT up.
        var warm = times[(edits / 2)..];
        var (total, generator) = (Workload.Median(warm.Select(time => time.Total)), Workload.Median(warm.Select(time => time.Generating)));
        var cpu = (Environment.CpuUsage.TotalTime - cpuWhenWarm).TotalMilliseconds / warm.Count;
        Console.WriteLine(FormattableString.Invariant(
            $"edit: median {total:F1} ms, of which generating {generator:F1} ms; fastest {warm.Min(time => time.Total):F1} ms; mean CPU on all threads {cpu:F1} ms"));
    }
}

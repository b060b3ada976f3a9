using System.Diagnostics;
using AsmDsl.Compiler.Tests.Support;
using Microsoft.CodeAnalysis.Diagnostics;
using static System.FormattableString;

namespace AsmDsl.Compiler.Benchmarks;

/// <summary>What a keystroke costs the generator and analyzers, in a project whose <c>Define</c> makes 20,000 instructions.</summary>
internal static class DefineBenchmark
{
    public static async Task Run(int edits)
    {
        var project = new TestProject().CSharp(Program(0, 0), "Big.cs").CSharp(Workload.CSharp(0), "Other.cs");
        var inDefine = await Measure(project, edits, edit => project.CSharp(Program(edit, 0), "Big.cs"));
        var beside = await Measure(project, edits, edit => project.CSharp(Program(0, edit), "Big.cs"));
        var elsewhere = await Measure(project, edits, edit => project.CSharp(Workload.CSharp(edit), "Other.cs"));
        Console.WriteLine(Invariant($"keystroke in Define: median {inDefine:F1} ms"));
        Console.WriteLine(Invariant($"in another method of its class: {beside:F1} ms, {inDefine / beside:F0} times less"));
        Console.WriteLine(Invariant($"in another file: {elsewhere:F1} ms, {inDefine / elsewhere:F0} times less"));
    }

    private static string Program(int inDefine, int beside) => Invariant($$"""
        using AsmDsl.Sparc;
        using static AsmDsl.Sparc.SparcRegister;

        [AsmProgram]
        partial class Big
        {
            static int Beside() => {{beside}};

            static void Define(SparcBuilder a)
            {
                a.Label("sum");
                for (var i = 0; i < 20_000; i++)
                {
                    a.Add(O0, (i + {{inDefine}}) & 1023, O0);
                }

                a.Retl().Inc(O0);
            }
        }
        """);

    /// <summary>The median milliseconds to generate, and to analyse the file of <c>Define</c>, after an edit.</summary>
    private static async Task<double> Measure(TestProject project, int edits, Action<int> makeEdit)
    {
        var times = new List<double>();
        for (var edit = 1; edit <= edits; edit++)
        {
            makeEdit(edit);
            var clock = Stopwatch.StartNew();
            var output = project.Generate();
            var model = output.GetSemanticModel(output.SyntaxTrees.Single(tree => tree.FilePath == "/app/Big.cs"));
            var analysis = output.WithAnalyzers(TestProject.Analyzers, project.Options);
            var found = await analysis.GetAnalyzerSemanticDiagnosticsAsync(model, null, CancellationToken.None);
            times.Add(clock.Elapsed.TotalMilliseconds);
            Assert.Empty(found.Concat(project.LastRun.Diagnostics));
        }

        // The first half warms the JIT up.
        return Workload.Median(times[(edits / 2)..]);
    }
}

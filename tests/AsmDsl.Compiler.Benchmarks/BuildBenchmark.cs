using static System.FormattableString;

namespace AsmDsl.Compiler.Benchmarks;

/// <summary>Times <c>dotnet build</c> of one project, in turns with and without the generator and analyzers, on a warm compiler server.</summary>
internal static class BuildBenchmark
{
    // No one baseline is fair: without the generator there are no classes to compile, and with saved ones their cost is not counted.
    private static readonly (string Title, string With, string Without)[] Comparisons =
    [
        ("100 .asm files, against their classes saved as C#: assembling and analysing alone", "asm+tools", "saved"),
        ("100 .asm files, against an empty project: compiling their classes too", "asm+tools", "empty"),
        ("100 C# files, against no generator or analyzers: what other code pays", "csharp+tools", "csharp"),
    ];

    public static void Run(int count)
    {
        using var project = new MeasuredProject();
        var cold = project.Prepare();
        Console.WriteLine(Invariant($"first build, with a restore and a cold compiler: {cold.Elapsed:F2} s, compiler CPU {cold.Compiler:F2} s"));

        var kinds = Comparisons.SelectMany(comparison => new[] { comparison.With, comparison.Without }).Distinct().ToList();
        var rounds = Enumerable.Range(0, count).Select(_ => kinds.ToDictionary(kind => kind, project.Build)).ToList();
        Console.WriteLine(Invariant($"the fastest of {count} rounds:"));
        foreach (var (title, with, without) in Comparisons)
        {
            var (more, less) = (Fastest(with), Fastest(without));
            Console.WriteLine(title);
            Console.WriteLine(Invariant(
                $"  {more.Elapsed:F2} s against {less.Elapsed:F2} s ({(more.Elapsed / less.Elapsed) - 1:+0%;-0%}); compiler CPU {more.Compiler:F2} s against {less.Compiler:F2} s"));
        }

        BuildCost Fastest(string kind) => new(rounds.Min(round => round[kind].Elapsed), rounds.Min(round => round[kind].Compiler));
    }
}

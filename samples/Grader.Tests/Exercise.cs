using AsmDsl;

namespace Grader.Tests;

/// <summary>The exercise: write <c>int sum(int *values, int count)</c> for SPARC.</summary>
public static class Exercise
{
    public const string Machine = "sparc";
    public const string Routine = "sum";

    /// <summary>The suite that every submission faces. Each test is given a fresh machine, and fails by throwing.</summary>
    public static IReadOnlyList<(string Name, Action<Simulator> Run)> Tests { get; } =
    [
        ("no values", machine => Assert.Equal(0, Sum(machine, []))),
        ("three values", machine => Assert.Equal(6, Sum(machine, [1, 2, 3]))),
        ("large values", machine => Assert.Equal(30_000, Sum(machine, [100_000, -70_000]))),
        ("a thousand values in 10,000 steps", machine =>
        {
            Assert.Equal(500_500, Sum(machine, [.. Enumerable.Range(1, 1000)]));
            Assert.InRange(machine.LastSteps, 0, 10_000);
        }),
    ];

    private static int Sum(Simulator machine, int[] values) => machine.Call<int>(Routine, values, values.Length);
}

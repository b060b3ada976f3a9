namespace Proofs.Tests;

/// <summary>A test that is skipped, with the reason, on a computer without a solver.</summary>
public sealed class SolverFactAttribute : FactAttribute
{
    private static readonly string[] Solvers = ["z3", "z3.exe", "cvc5", "cvc5.exe"];

    public SolverFactAttribute()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        Skip = folders.Any(folder => Solvers.Any(name => File.Exists(Path.Combine(folder, name)))) ? null : "Neither z3 nor cvc5 is on the PATH.";
    }
}

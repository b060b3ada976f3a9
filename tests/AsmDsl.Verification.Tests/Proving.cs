using CsCheck;

namespace AsmDsl.Verification.Tests;

internal static class Proving
{
    public static ProofOptions BySolver { get; } = new() { Method = ProofMethod.Solver };

    public static ProofOptions ByTrying { get; } = new() { Method = ProofMethod.Exhaustive };

    public static Gen<T> AnyOf<T>(T[] items) => Gen.Int[0, items.Length - 1].Select(index => items[index]);

    public static Simulator Load(string machine, string source, RunOptions? options = null) => new(Assembler.Assemble(machine, source).GetImageOrThrow(), options);

    /// <summary>A SPARC whose routine <c>f</c> is some instructions and then a return.</summary>
    public static Simulator Leaf(string body, RunOptions? options = null) => Load("sparc", $"f: {body}\n retl\n nop\n", options);

    public static ProofResult Refuted(ProofResult result)
    {
        Assert.True(result.Outcome == ProofOutcome.Refuted, result.ToString());
        return result;
    }

    public static void Unknown(string reason, ProofResult result)
    {
        Assert.True(result.Outcome == ProofOutcome.Unknown, result.ToString());
        Assert.Contains(reason, result.Reason, StringComparison.Ordinal);
    }

    public static void Faults(FaultKind kind, ProofResult result) => Assert.Equal(kind, Assert.IsType<MachineFaultException>(Refuted(result).Failure).Kind);

    public static (long Fewest, long Most) StepsOf(ProofResult result) => (result.ThrowIfNotProved().FewestSteps!.Steps, result.MostSteps!.Steps);
}

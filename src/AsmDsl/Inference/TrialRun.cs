namespace AsmDsl.Inference;

/// <summary>What a program does in a short run on made-up input. It reaches no console and no file.</summary>
/// <param name="Output">What it wrote.</param>
/// <param name="ExitCode">Its status, if it halted.</param>
/// <param name="Fault">Why it stopped, if it did not.</param>
internal sealed record TrialRun(string Output, int ExitCode, FaultKind? Fault)
{
    /// <summary>Small numbers, which most programs take as a count, a choice, a value or a line of text.</summary>
    private const string Input = "3\n2\n5\n1\n4\n7\n6\n9\n8\n2\n1\n3\n0\n";

    private static readonly RunOptions Options = new() { StepLimit = 100_000, MemoryLimit = 16 << 20, OutputLimit = 64 << 10 };

    /// <summary>How well the run went; more is better. A trap that the machine lacks is the surest sign of a wrong one.</summary>
    public int Merit => Fault switch
    {
        FaultKind.UnhandledTrap or FaultKind.PrivilegedInstruction => 0,
        null or FaultKind.EndOfInput or FaultKind.InvalidInput => 2,
        _ when WasCutShort => 2,
        _ => 1,
    };

    private bool WasCutShort => Fault is FaultKind.StepLimit or FaultKind.OutputLimit or FaultKind.MemoryLimit;

    public static TrialRun Of(Candidate candidate, CancellationToken cancellation)
    {
        var simulator = new Simulator(new ProgramImage(candidate.Image), Options with { Cancellation = cancellation });
        try
        {
            var result = simulator.Run(Input);
            return new TrialRun(result.Output, result.ExitCode, Fault: null);
        }
        catch (MachineFaultException fault)
        {
            return new TrialRun(simulator.Output, ExitCode: 0, fault.Kind);
        }
    }

    /// <summary>Whether two runs did the same, as far as both went.</summary>
    public bool AgreesWith(TrialRun other)
    {
        if (!WasCutShort || !other.WasCutShort)
        {
            return this == other;
        }

        var shared = Math.Min(Output.Length, other.Output.Length);
        return Output.AsSpan(0, shared).SequenceEqual(other.Output.AsSpan(0, shared));
    }
}

namespace AsmDsl.Verification;

/// <summary>The limits and tools of one proof. Reaching a limit gives <see cref="ProofOutcome.Unknown"/>.</summary>
public sealed record ProofOptions
{
    /// <summary>How to decide the claim.</summary>
    public ProofMethod Method { get; init; }

    /// <summary>The name or path of z3 or cvc5. By default, the first of them on the PATH.</summary>
    public string? Solver { get; init; }

    /// <summary>
    /// How often, in one call or run, the solver's paths may pass an instruction whose outcome depends on the inputs. The default is 256.
    /// </summary>
    public int LoopBound { get; init => field = Positive(value); } = 256;

    /// <summary>The steps that one of the solver's paths may take in one call or run. The default is 100,000.</summary>
    public int StepBound { get; init => field = Positive(value); } = 100_000;

    /// <summary>
    /// The time for the whole proof. The default is two minutes; <see cref="Timeout.InfiniteTimeSpan"/> means no limit.
    /// </summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Stops the proof with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    private static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }
}

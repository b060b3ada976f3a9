using System.Runtime.ExceptionServices;

namespace AsmDsl.Verification.Claims;

/// <summary>Tries every input on the simulator. The answer is the same however the threads share the work.</summary>
internal sealed class ExhaustiveProof(Claim claim, InputSpace inputs, CancellationToken deadline)
{
    private const int None = int.MaxValue;

    // After an input has reached a limit, the search for a counterexample goes on only until runs like it have wasted this much.
    private const long MostWastedSteps = 200_000_000;

    private readonly Func<Trial, int, Verdict> compiled = Trial.Compile<int>(claim, inputs.Parameter);
    private readonly int batch = Math.Clamp(inputs.Count / 256, 1, 4096);
    private int taken;
    private long wastedSteps;
    private volatile bool isStopping;

    /// <summary>
    /// Whether the claim has used a checked or scrambled machine, whose unset state was tried with one set of values only.
    /// </summary>
    public bool MetUnsetState { get; private set; }

    public ProofResult Run()
    {
        var tallies = WorkInParallel();
        MetUnsetState = tallies.Any(tally => tally.MetUnsetState);
        var replayer = new Replayer(claim);
        if (tallies.Min(tally => tally.Failed) is not None and var failed)
        {
            var counterexample = new Example(inputs.At(failed));
            return replayer.Refute(counterexample) ?? throw replayer.NotRepeated(counterexample);
        }

        Array.Find(tallies, tally => tally.Misuse is not null)?.Misuse!.Throw();
        if (tallies.Min(tally => tally.OverLimit) is (not None and var index, var why))
        {
            return ProofResult.Unknown($"for {Wording.Of(claim.Name(inputs.At(index)))}, {why}");
        }

        if (tallies.Any(tally => tally.IsLate))
        {
            throw new OperationCanceledException(deadline);
        }

        var count = tallies.Sum(tally => tally.Held);
        if (count == 0)
        {
            return ProofResult.Unknown(Wording.NoInput);
        }

        var fewest = tallies.Min(tally => tally.Fewest);
        var most = tallies.Min(tally => tally.MostNegated);
        return ProofResult.Proved(
            FormattableString.Invariant($"the claim held on the simulator for every input, {count} in all"),
            replayer.Witness(new Example(inputs.At(fewest.Index)), fewest.Steps),
            replayer.Witness(new Example(inputs.At(most.Index)), -most.Steps));
    }

    private Tally[] WorkInParallel()
    {
        // Threads would share static state, and a thread-static field has been looked at on this thread only.
        if (claim.State.HasStatics || claim.State.Code.Statics.Any(field => field.IsDefined(typeof(ThreadStaticAttribute), inherit: false)))
        {
            return [Work()];
        }

        var tallies = new Tally[Environment.ProcessorCount];
        Parallel.For(0, tallies.Length, worker => tallies[worker] = Work());
        return tallies;
    }

    private Tally Work()
    {
        using var culture = new InvariantScope();
        var tally = new Tally();
        var trial = new Trial(claim);
        try
        {
            // Batches are taken in order and finished, so the first counterexample is never missed.
            while (!isStopping)
            {
                var index = Interlocked.Add(ref taken, batch) - batch;
                if (index >= inputs.Count)
                {
                    break;
                }

                var end = Math.Min(inputs.Count, index + batch);
                while (index < end && Try(index, trial, tally))
                {
                    index++;
                }
            }
        }
        catch (Exception misuse)
        {
            tally.Misuse = ExceptionDispatchInfo.Capture(misuse);
            isStopping = true;
        }

        tally.MetUnsetState = trial.HasMetUnsetState;
        return tally;
    }

    /// <summary>Tries one input, and says whether the batch should go on.</summary>
    private bool Try(int index, Trial trial, Tally tally)
    {
        if (deadline.IsCancellationRequested)
        {
            tally.IsLate = true;
            isStopping = true;
            return false;
        }

        switch (trial.Run(compiled, index))
        {
            case Verdict.Holds:
                tally.CountHeld(index, trial.Steps);
                return true;
            case Verdict.Fails:
                tally.Failed = index;
                isStopping = true;
                return false;
            case Verdict.OverLimit:
                if (tally.OverLimit.Index == None)
                {
                    tally.OverLimit = (index, ((MachineFaultException)trial.Failure!).Reason);
                }

                if (Interlocked.Add(ref wastedSteps, trial.Steps) < MostWastedSteps)
                {
                    return true;
                }

                isStopping = true;
                return false;
            default:
                return true;
        }
    }

    /// <summary>What one thread has seen. Each pair is ordered so that the least is the one to report.</summary>
    private sealed class Tally
    {
        public int Held { get; set; }

        public int Failed { get; set; } = None;

        public (int Index, string Reason) OverLimit { get; set; } = (None, string.Empty);

        public (long Steps, int Index) Fewest { get; set; } = (long.MaxValue, None);

        public (long Steps, int Index) MostNegated { get; set; } = (long.MaxValue, None);

        public bool IsLate { get; set; }

        public bool MetUnsetState { get; set; }

        public ExceptionDispatchInfo? Misuse { get; set; }

        public void CountHeld(int index, long steps)
        {
            Held++;
            if (steps < Fewest.Steps)
            {
                Fewest = (steps, index);
            }

            if (-steps < MostNegated.Steps)
            {
                MostNegated = (-steps, index);
            }
        }
    }
}

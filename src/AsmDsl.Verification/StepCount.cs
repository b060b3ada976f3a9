using AsmDsl.Verification.Claims;
using static System.FormattableString;

namespace AsmDsl.Verification;

/// <summary>A number of steps, and an input that took that many on the simulator.</summary>
public sealed class StepCount
{
    internal StepCount(long steps, IReadOnlyDictionary<string, object> input)
    {
        Steps = steps;
        Input = input;
    }

    /// <summary>The instructions executed.</summary>
    public long Steps { get; }

    /// <summary>The input, by parameter name.</summary>
    public IReadOnlyDictionary<string, object> Input { get; }

    /// <summary>The count and the input.</summary>
    public override string ToString() => Invariant($"{Steps} {(Steps == 1 ? "step" : "steps")} for {Wording.Of(Input)}");
}

using AsmDsl;

namespace Grader.Tests;

/// <summary>A test that a submission failed, with the text to hand back to its author.</summary>
public sealed record Failure(string Test, string Message, FaultKind? Fault = null);

/// <summary>How one submission did.</summary>
public sealed record Grade(string Submission, int Passed, IReadOnlyList<Failure> Failures)
{
    /// <summary>One row for the teacher's table.</summary>
    public string Summary => $"{Submission,-14} {Passed}/{Exercise.Tests.Count}"
        + (Failures is [var first, ..] ? $"  {first.Test}: {first.Fault?.ToString() ?? "failed"}" : string.Empty);

    /// <summary>The whole story, for the student.</summary>
    public string Feedback => string.Join("\n\n", Failures.Select(failure => $"{failure.Test}:\n{failure.Message}").Prepend(Summary));
}

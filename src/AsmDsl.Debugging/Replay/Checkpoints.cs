using System.Diagnostics;

namespace AsmDsl.Debugging;

/// <summary>
/// Checkpoints along a run, in order of their steps. They are close together near the present, and ever sparser before it.
/// </summary>
internal sealed class Checkpoints
{
    private const long MinStepsBetween = 1 << 18;
    private const long MaxBytes = 256 << 20;
    private const int MaxCount = 48;

    /// <summary>Taking checkpoints may cost at most one part in this many of a run's time.</summary>
    private const int RunTimePerCopyTime = 10;

    private readonly List<Checkpoint> kept = [];
    private long earliestNextTimestamp;

    private bool IsOverBudget => kept.Count > MaxCount || kept.Sum(checkpoint => checkpoint.Bytes) > MaxBytes;

    public Checkpoint? AtOrBefore(long steps) => kept.FindLast(checkpoint => checkpoint.Steps <= steps);

    public void DropAfter(long steps) => kept.RemoveAll(checkpoint => checkpoint.Steps > steps);

    public void Clear() => kept.Clear();

    public bool IsDue(long steps) =>
        steps - StepsBefore(kept.Count) >= MinStepsBetween && Stopwatch.GetTimestamp() >= earliestNextTimestamp;

    /// <summary>Takes a checkpoint, and thins out the earlier ones if there are too many.</summary>
    public void Add(Func<Checkpoint> take)
    {
        var start = Stopwatch.GetTimestamp();
        kept.Add(take());
        var copyTime = Stopwatch.GetTimestamp() - start;
        earliestNextTimestamp = start + (copyTime * RunTimePerCopyTime);

        while (kept.Count > 1 && IsOverBudget)
        {
            var leastMissed = Enumerable.Range(0, kept.Count - 1).MinBy(RelativeGapWithout);
            kept.RemoveAt(leastMissed);
        }
    }

    /// <summary>The step of the checkpoint before an index. The start of the run counts as one.</summary>
    private long StepsBefore(int index) => index == 0 ? 0 : kept[index - 1].Steps;

    /// <summary>The gap that losing a checkpoint would leave, as a share of its distance from the present.</summary>
    private double RelativeGapWithout(int index)
    {
        var gap = kept[index + 1].Steps - StepsBefore(index);
        var age = kept[^1].Steps - kept[index].Steps;
        return (double)gap / age;
    }
}

using System.Diagnostics;
using AsmDsl.Simulation;

namespace AsmDsl.Cli.Debugging;

/// <summary>A machine and its surroundings at one step, after some of the user's edits.</summary>
internal sealed record Checkpoint(long Steps, int Edits, MachineSnapshot Snapshot, (long, bool) Input, long OutputLength)
{
    public long Bytes { get; } = Snapshot.State.Pages.Sum(space => (long)(space?.Count ?? 0)) * ImagePages.PageBytes;
}

/// <summary>Checkpoints along a run: close together near the present and ever sparser before it, within bounds on memory and on time.</summary>
internal sealed class Checkpoints
{
    private const long LeastGap = 1 << 18, MostBytes = 256 << 20;
    private const int MostKept = 48, RunTimePerCopyTime = 10;

    private readonly List<Checkpoint> kept = [];
    private long notBefore;

    public Checkpoint? AtOrBefore(long steps) => kept.FindLast(point => point.Steps <= steps);

    public void DropAfter(long steps) => kept.RemoveAll(point => point.Steps > steps);

    public bool IsDue(long steps) => steps - (kept.Count == 0 ? 0 : kept[^1].Steps) >= LeastGap && Stopwatch.GetTimestamp() >= notBefore;

    public void Add(Func<Checkpoint> take)
    {
        var start = Stopwatch.GetTimestamp();
        kept.Add(take());
        notBefore = start + ((Stopwatch.GetTimestamp() - start) * RunTimePerCopyTime);
        while (kept.Count > 1 && (kept.Count > MostKept || kept.Sum(point => point.Bytes) > MostBytes))
        {
            kept.RemoveAt(Enumerable.Range(0, kept.Count - 1).MinBy(GapWithout));
        }
    }

    /// <summary>The gap that losing one would leave, as a share of its distance from the present.</summary>
    private double GapWithout(int index) => (double)(kept[index + 1].Steps - (index == 0 ? 0 : kept[index - 1].Steps)) / (kept[^1].Steps - kept[index].Steps);
}

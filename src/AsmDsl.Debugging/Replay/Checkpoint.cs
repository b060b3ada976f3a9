using AsmDsl.Simulation;

namespace AsmDsl.Debugging;

/// <summary>A machine and its streams at one step, after the first few of the user's edits.</summary>
internal sealed record Checkpoint(long Steps, int EditsApplied, MachineSnapshot Snapshot, StreamPositions Streams)
{
    /// <summary>Roughly the memory that it takes.</summary>
    public long Bytes { get; } = Snapshot.State.Pages.Sum(space => (long)(space?.Count ?? 0)) * ImagePages.PageBytes;
}

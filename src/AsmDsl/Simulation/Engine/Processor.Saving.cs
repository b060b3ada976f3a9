namespace AsmDsl.Simulation;

// Snapshots.
internal sealed partial class Processor
{
    public ulong[] CopySlots() => [.. slots];

    public Saved Save()
    {
        var pages = Array.ConvertAll(spaces, space => space?.CopyPages());
        var (registers, calls, large, environment) = (CopySlots(), Calls.Clone(), integers?.Clone(), Environment.Clone());
        var (pc, pending, steps, exitStatus, stops, recent) = (Pc, PendingTarget, Steps, ExitStatus, StopsOnReturn, history);
        var (restoreHost, restoreChecks, used) = (Host.Save(), Checker?.Cells.Save(), budget.Used);
        return new Saved(pages, large, () =>
        {
            registers.CopyTo(slots, 0);
            for (var i = 0; i < spaces.Length; i++)
            {
                spaces[i]?.ReplacePages(pages[i]);
            }

            (Calls, integers, Environment) = (calls.Clone(), large?.Clone(), environment.Clone());
            (Pc, PendingTarget, Steps, ExitStatus, StopsOnReturn, history) = (pc, pending, steps, exitStatus, stops, recent);
            (budget.Used, compiledFrom) = (used, Math.Min(compiledFrom, steps + OpeningSteps));
            restoreHost();
            restoreChecks?.Invoke();
        });
    }

    /// <summary>The data cells that differ from a snapshot, by address.</summary>
    public IEnumerable<MemoryChange> ChangesSince(Saved saved)
    {
        var (space, formatter) = (Machine.DataSpace, new StateFormatter(this));
        var (now, then) = (Memory(space), NewSpace(space, new MemoryBudget(0)));
        then.ReplacePages(saved.Pages[space.Index]);
        foreach (var start in now.WrittenPages.Concat(then.WrittenPages).Select(page => page.Key).Distinct().Order().ToList())
        {
            for (var address = start; address <= (start | now.Image.OffsetMask); address++)
            {
                var (old, value) = (then.Peek(address), now.Peek(address));
                var (was, @is) = space.CellBits == Semantics.Bits.Unbounded ? (saved.Integers?.Decode(old) ?? (long)old, DecodeInteger(value)) : (old, value);
                if (was != @is)
                {
                    yield return new MemoryChange((long)address, formatter.Place(space, address), was, @is);
                }
            }
        }
    }

    /// <summary>A copy of a machine's state, and the way to put it back.</summary>
    internal sealed record Saved(Dictionary<ulong, byte[]>?[] Pages, IntegerHeap? Integers, Action Restore);
}

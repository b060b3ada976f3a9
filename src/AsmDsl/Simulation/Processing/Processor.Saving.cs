using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

// Snapshots.
internal sealed partial class Processor
{
    public ulong[] CopySlots() => [.. slots];

    /// <summary>Changes a slot, whichever register it belongs to just now.</summary>
    public void PokeSlot(int slot, ulong value) => slots[slot] = value;

    public ProcessorSnapshot Save() => new()
    {
        Slots = CopySlots(),
        Pages = Array.ConvertAll(spaces, space => space?.CopyPages()),
        Integers = integers?.Clone(),
        MemoryUsed = budget.Used,
        Control = Control,
        Steps = Steps,
        ExitStatus = ExitStatus,
        StopsOnReturn = StopsOnReturn,
        Calls = Calls.Clone(),
        History = history,
        Environment = Environment.Clone(),
        Host = Host.Save(),
        Board = driver?.Board.Save(),
        Monitor = Monitor?.Save(),
    };

    /// <summary>Goes back to a snapshot of this machine. What can change is copied, so the snapshot can be used again.</summary>
    public void Restore(ProcessorSnapshot saved)
    {
        saved.Slots.CopyTo(slots, 0);
        for (var i = 0; i < spaces.Length; i++)
        {
            spaces[i]?.ReplacePages(saved.Pages[i] ?? []);
        }

        integers = saved.Integers?.Clone();
        budget.Used = saved.MemoryUsed;
        Control = saved.Control;
        Steps = saved.Steps;
        ExitStatus = saved.ExitStatus;
        StopsOnReturn = saved.StopsOnReturn;
        Calls = saved.Calls.Clone();
        history = saved.History;
        Environment = saved.Environment.Clone();
        Host.Restore(saved.Host);
        driver?.Board.Restore(saved.Board);
        Monitor?.Restore(saved.Monitor!);
        firstCompiledStep = Math.Min(firstCompiledStep, Steps + OpeningSteps);
    }

    /// <summary>The data cells that differ from a snapshot, by address.</summary>
    public IEnumerable<ChangedCell> ChangesSince(ProcessorSnapshot saved)
    {
        var space = Machine.DataSpace;
        var now = Memory(space);
        var then = CreateSpace(space, new MemoryBudget(0));
        then.ReplacePages(saved.Pages[space.Index] ?? []);
        var pageStarts = now.WrittenPages.Concat(then.WrittenPages).Select(page => page.Key).Distinct().Order().ToList();
        foreach (var start in pageStarts)
        {
            for (var address = start; address <= (start | now.Image.OffsetMask); address++)
            {
                var oldBits = then.Peek(address);
                var oldValue = space.CellBits == Bits.Unbounded ? saved.DecodeInteger(oldBits) : oldBits;
                var value = NumberIn(now.Peek(address), space.CellBits);
                if (oldValue != value)
                {
                    yield return new ChangedCell(address, oldValue, value);
                }
            }
        }
    }
}

namespace AsmDsl.Simulation;

internal sealed partial class Processor
{
    /// <summary>Takes the registers and memory of another machine of the same program. It only reads that one, so several threads may.</summary>
    public void CopyFrom(Processor original)
    {
        original.slots.CopyTo(slots, 0);
        foreach (var space in original.spaces)
        {
            if (space?.WrittenPages.Any() == true)
            {
                Memory(space.Space).ReplacePages(space.WrittenPages.ToDictionary());
            }
        }

        (integers, budget.Used) = (original.integers?.Clone(budget), original.budget.Used);
    }
}

namespace AsmDsl.Simulation;

// Decides when memory is flat. All the spaces that suit it are flat together, and only within one call of Run, so a machine that is at
// rest holds nothing that must be disposed of.
internal sealed partial class Processor
{
    // In compiled steps. By now a run has taken some ten times as long as it takes to set flat memory up and give it back.
    private const long FlatThreshold = 2_000_000;
    private const int CostOfInterpretedStep = 32;
    private const long CostOfCopyingPage = 16_000;

    // What the present run has cost so far, in compiled steps.
    private long runCost;

    /// <summary>For compiled code: the <see cref="FlatMemory.Origin"/> of a space.</summary>
    public nint OriginOf(int space) => spaces[space]!.Origin;

    /// <summary>Has the next run use flat memory from its first compiled step, as tests of the compiler need.</summary>
    public void FlattenNextRun() => runCost = long.MaxValue / 2;

    private void FlattenIfDue()
    {
        if (runCost < FlatThreshold || runCost < FlatThreshold + (CountPages() * CostOfCopyingPage))
        {
            return;
        }

        // A run tries only once.
        runCost = long.MinValue;
        if (code.IsFlat || !FlatMemory.IsSupported || !FlatMemory.Suits(code.Space))
        {
            return;
        }

        foreach (var pages in Program.Spaces)
        {
            if (FlatMemory.Suits(pages.Space) && !Memory(pages.Space).TryFlatten(EndFlatMemory))
            {
                Unflatten();
                return;
            }
        }
    }

    private long CountPages()
    {
        long count = 0;
        foreach (var space in spaces)
        {
            count += space?.PageCount ?? 0;
        }

        return count;
    }

    /// <summary>Leaves flat memory, if it is in use, until the run has earned it again.</summary>
    private void EndFlatMemory()
    {
        runCost = 0;
        Unflatten();
    }

    private void Unflatten()
    {
        foreach (var space in spaces)
        {
            space?.Unflatten();
        }
    }
}

namespace AsmDsl.Simulation;

/// <summary>Watches the last steps before a limit, to say where the program was stuck.</summary>
internal sealed class LoopFinder : IStepObserver
{
    public const int MostSteps = 4096;

    private readonly List<Visit> visits = [];

    public Verdict BeforeStep(Processor processor)
    {
        visits.Add(new Visit(processor.Pc, processor.CallDepth));
        return Verdict.Run;
    }

    /// <summary>A clause for the message and the address that the loop starts at, or null if nothing ran twice.</summary>
    public (string Clause, ulong Start)? Describe(Processor processor)
    {
        var formatter = new StateFormatter(processor);

        // The outermost level at which something repeats is the loop; what lies deeper is only called from it.
        var loop = visits.GroupBy(visit => visit.Depth)
            .OrderBy(level => level.Key)
            .Select(RepeatedAddresses)
            .FirstOrDefault(addresses => addresses.Count > 0);
        if (loop is not null)
        {
            var place = formatter.Place(processor.Machine.CodeSpace, loop[0]);
            return ($", in the loop at {place}{LinesOf(loop, formatter)}", loop[0]);
        }

        // What repeats only at different depths is a recursion.
        if (RepeatedAddresses(visits) is [var start, ..])
        {
            return ($", in a recursion through {formatter.Where(start)} that was {processor.CallDepth} calls deep", start);
        }

        return null;
    }

    /// <summary>The addresses that were visited more than once, in order.</summary>
    private static List<ulong> RepeatedAddresses(IEnumerable<Visit> some) =>
        [.. some.GroupBy(visit => visit.Address).Where(same => same.Count() > 1).Select(same => same.Key).Order()];

    /// <summary>The range of a loop's lines, if they are all in one file.</summary>
    private static string LinesOf(List<ulong> loop, StateFormatter formatter)
    {
        var locations = loop.Select(address => formatter.FrameAt(address).Location).Where(location => location.Line > 0).ToList();
        if (locations.DistinctBy(location => location.Path).Count() != 1)
        {
            return string.Empty;
        }

        var first = locations.Min(location => location.Line);
        var last = locations.Max(location => location.Line);
        return first == last ? $" (line {first})" : $" (lines {first} to {last})";
    }

    private readonly record struct Visit(ulong Address, int Depth);
}

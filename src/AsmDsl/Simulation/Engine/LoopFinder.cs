namespace AsmDsl.Simulation;

/// <summary>Watches the last steps before a limit, to say where the program was stuck.</summary>
internal sealed class LoopFinder : IStepObserver
{
    public const int MostSteps = 4096;

    private readonly List<(ulong Address, int Depth)> steps = [];

    public Verdict BeforeStep(Processor processor)
    {
        steps.Add((processor.Pc, processor.CallDepth));
        return Verdict.Run;
    }

    /// <summary>A clause for the message and the address that the loop starts at, or null if nothing ran twice.</summary>
    public (string Clause, ulong Start)? Describe(Processor processor)
    {
        // The outermost level at which something repeats is the loop; what lies deeper is only called from it.
        var loop = steps.GroupBy(step => step.Depth)
            .OrderBy(level => level.Key)
            .Select(level => level.GroupBy(step => step.Address).Where(visits => visits.Count() > 1).Select(visits => visits.Key).Order().ToList())
            .FirstOrDefault(addresses => addresses.Count > 0);
        var formatter = new StateFormatter(processor);
        if (loop is null)
        {
            var again = steps.GroupBy(step => step.Address).Where(visits => visits.Count() > 1).Select(visits => (ulong?)visits.Key).Min();
            return again is { } start ? ($", in a recursion through {formatter.Where(start)} that was {processor.CallDepth} calls deep", start) : null;
        }

        var lines = loop.Select(address => formatter.FrameAt(address).Location).Where(location => location.Line > 0).ToList();
        var (first, last) = (lines.Select(location => location.Line).DefaultIfEmpty().Min(), lines.Select(location => location.Line).DefaultIfEmpty().Max());
        var extent = lines.Count == 0 || lines.Exists(location => location.Path != lines[0].Path) ? string.Empty
            : first == last ? $" (line {first})"
            : $" (lines {first} to {last})";
        return ($", in the loop at {formatter.Place(processor.Machine.CodeSpace, loop[0])}{extent}", loop[0]);
    }
}

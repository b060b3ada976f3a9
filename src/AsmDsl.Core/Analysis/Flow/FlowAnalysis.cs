using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Finds a program's routines and has each followed, callees first. The work is bounded by a multiple of the program's size.</summary>
internal sealed class FlowAnalysis
{
    private const int StepsPerInstruction = 40, LeastSteps = 20_000;

    private readonly Dictionary<Routine, bool> finished = [];
    private readonly FlowCheck[] checks;
    private readonly bool[] reached;
    private long budget;

    public FlowAnalysis(FlowContext context, IEnumerable<FlowCheck> checks)
    {
        Context = context;
        this.checks = [.. checks];
        Stepper = new Stepper(context);
        Calls = new CallEffects(context.Locations, Stepper);
        reached = new bool[context.Code.Nodes.Count];
        budget = LeastSteps + ((long)StepsPerInstruction * reached.Length);
    }

    public FlowContext Context { get; }

    public Stepper Stepper { get; }

    public CallEffects Calls { get; }

    public bool IsSpent => budget < 0;

    /// <summary>Runs the checks over every routine, or as many as the bound on work allows.</summary>
    public void Run()
    {
        var written = Context.Code.Written.ToList();
        foreach (var entry in written.Where(node => node.Has(Marks.Start)).Concat(written.Where(node => node.Has(Marks.Declared | Marks.Called))))
        {
            Follow(RoutineAt(entry, null));
        }

        // What is left is entered from outside, through a pointer, or never.
        foreach (var entry in written.Where(node => (node.Label is not null || node.Has(Marks.AddressTaken)) && !reached[node.Index]))
        {
            Follow(RoutineAt(entry, null));
        }

        foreach (var check in IsSpent ? [] : checks)
        {
            check.Finish();
        }
    }

    /// <summary>Counts a visit to an instruction, and says whether work may go on.</summary>
    public bool Spend(CodeNode node)
    {
        Context.Code.Cancellation.ThrowIfCancellationRequested();
        reached[node.Index] = true;
        return --budget >= 0;
    }

    public bool HasStarted(Routine routine) => finished.ContainsKey(routine);

    public bool HasFinished(Routine routine) => finished.TryGetValue(routine, out var isDone) && isDone;

    public Routine RoutineAt(CodeNode entry, Register? link) => Context.Routines.TryGetValue(entry, out var routine)
        ? routine
        : Context.Routines[entry] = new Routine(entry, KindOf(entry, isCalled: link is not null || entry.Has(Marks.Called)), link ?? Context.Locations.Link);

    private RoutineKind KindOf(CodeNode entry, bool isCalled) =>
        entry.Has(Marks.Declared) ? RoutineKind.Public
        : isCalled ? RoutineKind.Private
        : entry.Has(Marks.Start) ? RoutineKind.Start
        : !entry.IsOnlyJumpedTo && !entry.FollowsCall && entry.Previous is not { Effects.MayHalt: true } ? RoutineKind.Fragment
        : entry.Has(Marks.AddressTaken | Marks.BranchedTo) && !entry.Has(Marks.Exported) ? RoutineKind.Fragment
        : entry.Has(Marks.Exported) && Context.Locations.Convention.IsBinding && !entry.Has(Marks.AddressTaken) ? RoutineKind.Public
        : entry.Has(Marks.Exported) || Context.Code.Program.Image.Entry is null ? RoutineKind.Private
        : RoutineKind.Fragment;

    private void Follow(Routine? routine)
    {
        // Callers wait here for their callees, so that no depth of calls can overflow the real stack.
        var walkers = new Stack<RoutineWalker>();
        while (!IsSpent && (walkers.Count > 0 || (routine is not null && !HasStarted(routine))))
        {
            if (routine is not null)
            {
                finished[routine] = false;
                walkers.Push(new RoutineWalker(this, routine));
            }

            routine = walkers.Peek().Advance();
            if (routine is null && !IsSpent)
            {
                var walker = walkers.Pop();
                finished[walker.Routine] = true;
                walker.Check(walker.Routine.Entry.Module.IsLibrary ? [] : checks);
            }
        }
    }
}

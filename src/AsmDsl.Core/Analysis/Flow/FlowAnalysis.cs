using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>
/// Finds a program's routines and has each followed, callees first. The work is bounded by a multiple of the program's size.
/// </summary>
internal sealed class FlowAnalysis
{
    private const int StepsPerInstruction = 40;
    private const int LeastSteps = 20_000;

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
        var starts = written.Where(node => node.Has(ReferenceKinds.Start));
        var evidentRoutines = written.Where(node => node.Has(ReferenceKinds.Declared | ReferenceKinds.Called));
        foreach (var entry in starts.Concat(evidentRoutines))
        {
            Follow(RoutineAt(entry, null));
        }

        // What is left is entered from outside, through a pointer, or never.
        foreach (var entry in written)
        {
            var mayBeEntered = entry.Label is not null || entry.Has(ReferenceKinds.AddressTaken);
            if (mayBeEntered && !reached[entry.Index])
            {
                Follow(RoutineAt(entry, null));
            }
        }

        if (IsSpent)
        {
            return;
        }

        foreach (var check in checks)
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

    public Routine RoutineAt(CodeNode entry, Register? link)
    {
        if (!Context.Routines.TryGetValue(entry, out var routine))
        {
            var kind = KindOf(entry, isCalled: link is not null || entry.Has(ReferenceKinds.Called));
            routine = new Routine(entry, kind, link ?? Context.Locations.Link);
            Context.Routines[entry] = routine;
        }

        return routine;
    }

    private RoutineKind KindOf(CodeNode entry, bool isCalled) => entry switch
    {
        _ when entry.Has(ReferenceKinds.Declared) => RoutineKind.Public,
        _ when isCalled => RoutineKind.Private,
        _ when entry.Has(ReferenceKinds.Start) => RoutineKind.Start,
        _ => KindOfUncalled(entry),
    };

    private RoutineKind KindOfUncalled(CodeNode entry)
    {
        var mayFollowAnEnd = entry.IsOnlyJumpedTo || entry.FollowsCall || entry.Previous is { Effects.MayHalt: true };
        if (!mayFollowAnEnd)
        {
            return RoutineKind.Fragment;
        }

        if (entry.Has(ReferenceKinds.Exported))
        {
            var keepsConvention = Context.Locations.Convention.IsBinding && !entry.Has(ReferenceKinds.AddressTaken);
            return keepsConvention ? RoutineKind.Public : RoutineKind.Private;
        }

        if (entry.Has(ReferenceKinds.AddressTaken | ReferenceKinds.BranchedTo))
        {
            return RoutineKind.Fragment;
        }

        // A file with no start is a set of routines for tests to call. In a whole program, code that nothing refers to is dead.
        return Context.Code.Program.Image.Entry is null ? RoutineKind.Private : RoutineKind.Fragment;
    }

    private void Follow(Routine routine)
    {
        if (IsSpent || HasStarted(routine))
        {
            return;
        }

        // Callers wait here for their callees, so that no depth of calls can overflow the real stack.
        var walkers = new Stack<RoutineWalker>();
        walkers.Push(Begin(routine));
        while (!IsSpent && walkers.Count > 0)
        {
            var callee = walkers.Peek().Advance();
            if (IsSpent)
            {
                return;
            }

            if (callee is not null)
            {
                walkers.Push(Begin(callee));
                continue;
            }

            var walker = walkers.Pop();
            finished[walker.Routine] = true;
            walker.Check(walker.Routine.Entry.Module.IsLibrary ? [] : checks);
        }
    }

    private RoutineWalker Begin(Routine routine)
    {
        finished[routine] = false;
        return new RoutineWalker(this, routine);
    }
}

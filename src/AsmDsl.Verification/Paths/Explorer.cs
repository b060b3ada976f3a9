using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Verification.Solving;
using static System.FormattableString;

namespace AsmDsl.Verification.Paths;

/// <summary>Follows every path of one machine: forks a path where the inputs decide something, and joins paths that meet again.</summary>
/// <remarks>
/// No input takes two paths. A path is dropped only if no input takes it, or after it has become a <see cref="ProofObligation"/>.
/// Work is done on a copy of a path; if it needs a plain number, the copy is thrown away and the work is repeated for each value.
/// The order in which paths run affects only how soon they join.
/// </remarks>
internal sealed class Explorer(StartingState start, ProofContext context)
{
    private const int MostValues = 256;

    // A path that no input takes is found out at its next jump back, or after this many steps.
    private const int StepsBetweenChecks = 256;

    private readonly PathRunner runner = new(start);
    private readonly LoopEnds loops = new(start.Processor);

    /// <summary>Does some work on each path, once for each value of whatever it needs as a plain number.</summary>
    public List<MachinePath> Apply(IEnumerable<MachinePath> paths, Action<PathRunner> work)
    {
        var done = new List<MachinePath>();
        var waiting = new Queue<MachinePath>(paths);
        while (waiting.TryDequeue(out var path))
        {
            context.Deadline.ThrowIfCancellationRequested();
            try
            {
                runner.Begin(path);
                work(runner);
                done.Add(runner.Path);
            }
            catch (ValueNeededException needed)
            {
                Fork(path, needed, waiting);
            }
            catch (MachineFault fault)
            {
                Abandon(path, $"the program may fault ({fault.Kind})");
            }
            catch (UndecidedException undecided)
            {
                Abandon(path, undecided.Message);
            }
            catch (NotSupportedException)
            {
                // A service has asked for something that only a real machine has, such as its board.
                Abandon(path, "the program uses a clock, a device or interrupts, which a solver cannot follow");
            }
        }

        return done;
    }

    /// <summary>Runs paths until they halt or return.</summary>
    public List<MachinePath> Run(IEnumerable<MachinePath> paths, bool stopsOnReturn)
    {
        var running = new List<MachinePath>(paths);
        var ended = new List<MachinePath>();
        var (mostSteps, setting) = StepBound();
        while (TakeHindmost(running) is { } path)
        {
            if (path.ExitStatus is not null || (stopsOnReturn && HasReturned(path)))
            {
                Add(ended, path with { Calls = null });
            }
            else if (path.Length >= mostSteps)
            {
                var reason = Invariant($"the program may still be running after {mostSteps} steps; raise {setting} if it ends");
                Abandon(path, reason, isBound: true);
            }
            else if (!IsFoundInfeasible(path))
            {
                Step(path, running);
            }
        }

        return ended;
    }

    /// <summary>Adds a path to some others, as part of one of them if it can be.</summary>
    public void Add(List<MachinePath> paths, MachinePath path)
    {
        var index = paths.FindIndex(path.CanJoin);
        if (index < 0)
        {
            paths.Add(path);
        }
        else
        {
            paths[index] = paths[index].Join(path, start);
        }
    }

    /// <summary>The lower of the machine's and the proof's limits on steps, and the name of the setting that it comes from.</summary>
    private (long Steps, string Setting) StepBound()
    {
        var machineLimit = start.Processor.Options.StepLimit;
        return machineLimit != 0 && machineLimit < context.Options.StepBound
            ? (machineLimit, "RunOptions.StepLimit")
            : (context.Options.StepBound, "ProofOptions.StepBound");
    }

    private bool HasReturned(MachinePath path) => path.Pc == start.Processor.Program.ReturnAddress && path.PendingTarget is null;

    private void Step(MachinePath path, List<MachinePath> running)
    {
        var decisions = path.Decisions.GetValueOrDefault(path.Pc) + 1;
        foreach (var next in Apply([path], static runner => runner.Step()))
        {
            if (next.Condition == path.Condition)
            {
                Add(running, next);
            }
            else if (decisions <= context.Options.LoopBound)
            {
                Add(running, next with { Decisions = next.Decisions.SetItem(path.Pc, decisions) });
            }
            else
            {
                var reason = Invariant(
                    $"a loop goes round more than {context.Options.LoopBound} times; raise ProofOptions.LoopBound, or add a precondition");
                Abandon(next with { Pc = path.Pc }, reason, isBound: true);
            }
        }
    }

    /// <summary>The path that the others should wait for: the deepest in calls, and then the earliest in the code.</summary>
    private MachinePath? TakeHindmost(List<MachinePath> paths)
    {
        if (paths.Count == 0)
        {
            return null;
        }

        var index = paths.Count == 1 ? 0 : paths.Index().MinBy(each => Place(each.Item)).Index;
        var path = paths[index];
        paths.RemoveAt(index);
        return path;
    }

    /// <summary>
    /// A key to sort paths by. One that has jumped back is placed at the end of its loop, so that it waits for the rest of that lap.
    /// It goes before paths that have left the loop, and an inner loop goes before an outer one.
    /// </summary>
    private (int, ulong, bool, long) Place(MachinePath path)
    {
        var depth = path.Calls?.Depth ?? 0;
        var position = path.WentBack ? loops.After(path.Pc) : path.Pc;
        return (-depth, position, !path.WentBack, -(long)path.Pc);
    }

    private bool IsFoundInfeasible(MachinePath path)
    {
        var isCheckDue = path.WentBack || path.Length % StepsBetweenChecks == StepsBetweenChecks - 1;
        if (path.IsKnownFeasible || !isCheckDue)
        {
            return false;
        }

        path.IsKnownFeasible = context.IsFeasible(path.Condition.Formula);
        return !path.IsKnownFeasible;
    }

    /// <summary>Queues a path for each value of a term. Both values of a truth are queued without asking the solver.</summary>
    private void Fork(MachinePath path, ValueNeededException needed, Queue<MachinePath> waiting)
    {
        var term = needed.Term;
        var isTruth = term.Width == 1;
        var values = isTruth
            ? [BigInteger.Zero, BigInteger.One]
            : context.Solver.FindAll(context.Assumption & path.Condition.Formula, term, MostValues);
        if (values is null)
        {
            var reason = Invariant($"depends on the inputs, and has more than the {MostValues} values that a solver follows");
            Abandon(path, $"{needed.Message} {reason}");
            return;
        }

        foreach (var value in values)
        {
            waiting.Enqueue(path with { Condition = path.Condition.Where(term, value), IsKnownFeasible = !isTruth });
        }
    }

    private void Abandon(MachinePath path, string reason, bool isBound = false) =>
        context.RequireNever(path.Condition.Formula, $"at {start.Processor.Describe(path.Pc)} {reason}", isBound);
}

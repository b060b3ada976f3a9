using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Verification.Solving;
using static System.FormattableString;

namespace AsmDsl.Verification.Paths;

/// <summary>
/// Follows every path of one machine: divides a path where the inputs decide something, and joins paths where they meet again.
/// A path is dropped only if no input takes it, or after its inputs have been put in doubt.
/// </summary>
internal sealed class Explorer(StartingState start, Inquiry inquiry)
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
        for (var waiting = new Queue<MachinePath>(paths); waiting.TryDequeue(out var path);)
        {
            inquiry.Deadline.ThrowIfCancellationRequested();
            try
            {
                runner.Begin(path);
                work(runner);
                done.Add(runner.Path);
            }
            catch (ValueNeededException needed)
            {
                Divide(path, needed, waiting);
            }
            catch (MachineFault fault)
            {
                Abandon(path, $"the program may fault ({fault.Kind})");
            }
            catch (UndecidedException undecided)
            {
                Abandon(path, undecided.Message);
            }
        }

        return done;
    }

    /// <summary>Runs paths until they halt or return.</summary>
    public List<MachinePath> Run(IEnumerable<MachinePath> paths, bool stopsOnReturn)
    {
        var (running, ended) = (new List<MachinePath>(paths), new List<MachinePath>());
        var (stepLimit, options) = (start.Processor.Options.StepLimit, inquiry.Options);
        var (mostSteps, setting) = stepLimit != 0 && stepLimit < options.StepBound ? (stepLimit, "RunOptions.StepLimit") : (options.StepBound, "ProofOptions.StepBound");
        while (TakeHindmost(running) is { } path)
        {
            if (path.ExitStatus is not null || (stopsOnReturn && path.Pc == start.Processor.Program.ReturnAddress && path.PendingTarget is null))
            {
                Add(ended, path with { Calls = null });
            }
            else if (path.Length >= mostSteps)
            {
                Abandon(path, Invariant($"the program may still be running after {mostSteps} steps; raise {setting} if it ends"), isBound: true);
            }
            else if (!IsImpossible(path))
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

    private void Step(MachinePath path, List<MachinePath> running)
    {
        var decisions = path.Decisions.GetValueOrDefault(path.Pc) + 1;
        foreach (var next in Apply([path], static runner => runner.Step()))
        {
            if (next.Condition == path.Condition)
            {
                Add(running, next);
            }
            else if (decisions <= inquiry.Options.LoopBound)
            {
                Add(running, next with { Decisions = next.Decisions.SetItem(path.Pc, decisions) });
            }
            else
            {
                var reason = Invariant($"a loop goes round more than {inquiry.Options.LoopBound} times; raise ProofOptions.LoopBound, or add a precondition");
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

        (int, ulong, bool, long) Place(MachinePath at) => (-(at.Calls?.Depth ?? 0), at.WentBack ? loops.After(at.Pc) : at.Pc, !at.WentBack, -(long)at.Pc);
    }

    private bool IsImpossible(MachinePath path)
    {
        if (path.IsTaken || !(path.WentBack || path.Length % StepsBetweenChecks == StepsBetweenChecks - 1))
        {
            return false;
        }

        path.IsTaken = inquiry.Solver.CanHold(inquiry.Assumption & path.Condition.Formula);
        return !path.IsTaken;
    }

    private void Divide(MachinePath path, ValueNeededException needed, Queue<MachinePath> waiting)
    {
        var (term, isTruth) = (needed.Term, needed.Term.Width == 1);
        var values = isTruth ? [BigInteger.Zero, BigInteger.One] : inquiry.Solver.FindAll(inquiry.Assumption & path.Condition.Formula, term, MostValues);
        if (values is null)
        {
            Abandon(path, Invariant($"{needed.Message} depends on the inputs, and has more than the {MostValues} values that a solver follows"));
        }

        foreach (var value in values ?? [])
        {
            waiting.Enqueue(path with { Condition = path.Condition.Where(term, value), IsTaken = !isTruth });
        }
    }

    private void Abandon(MachinePath path, string reason, bool isBound = false) =>
        inquiry.Doubt(path.Condition.Formula, $"at {start.Processor.Describe(path.Pc)} {reason}", isBound);
}

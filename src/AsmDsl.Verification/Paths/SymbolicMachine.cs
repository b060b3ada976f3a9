using AsmDsl.Simulation;
using AsmDsl.Verification.Solving;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>
/// One machine of a claim, for all inputs at once. Each input takes exactly one of its paths, unless it violates an obligation.
/// </summary>
internal sealed class SymbolicMachine
{
    private readonly ProofContext context;
    private readonly MachinePath first;
    private List<MachinePath> paths;

    /// <param name="simulator">A machine that nothing else will use.</param>
    /// <param name="context">The proof.</param>
    public SymbolicMachine(Simulator simulator, ProofContext context)
    {
        RequirePlain(simulator);
        Simulator = simulator;
        this.context = context;

        // This clears up after whatever a captured machine was doing, as its next call or run would.
        simulator.BeginCall();
        var start = new StartingState(simulator.Processor, context.Terms);
        Explorer = new Explorer(start, context);
        first = new MachinePath
        {
            Condition = new PathCondition(context.Terms),
            Environment = Processor.Environment,
            Steps = StepTally.Of(context.Terms, 0),
        };
        paths = [first];

        // A spare environment is set up only to learn where the devices are, and whether it watches instructions.
        var isWatched = false;
        var probed = Explorer.Apply([first with { Environment = Processor.Machine.CreateEnvironment() }], runner =>
        {
            runner.Environment.Reset(runner);
            isWatched = runner.Environment.Watch(runner) is not null;
        });
        if (isWatched || probed.Count != 1)
        {
            throw Refuse("a setting that watches every instruction");
        }
    }

    public Simulator Simulator { get; }

    public Processor Processor => Simulator.Processor;

    public Explorer Explorer { get; }

    public IReadOnlyList<MachinePath> Paths => paths;

    public StepTally Steps => Choose(paths.Select(path => (path.Condition.Formula, path.Steps)), StepTally.Select, first.Steps);

    /// <summary>One value from those of several paths. <paramref name="none"/> serves when every path has been abandoned.</summary>
    public static T Choose<T>(IEnumerable<(Term When, T Value)> cases, Func<Term, T, T, T> select, T none)
    {
        if (cases.ToList() is not [var head, .. var rest])
        {
            return none;
        }

        // The cases cover every input, so the first needs no test.
        return rest.Aggregate(head.Value, (others, each) => select(each.When, each.Value, others));
    }

    /// <summary>Changes the machine for the inputs that meet a guard, and leaves it alone for the rest.</summary>
    public void Change(Term guard, Func<List<MachinePath>, List<MachinePath>> change)
    {
        var changed = change(Where(guard));
        paths = guard.IsTrue ? [] : Where(!guard);
        changed.ForEach(path => Explorer.Add(paths, path));
        if (paths is [var only])
        {
            paths = [only with { Condition = first.Condition, IsKnownFeasible = true }];
        }
    }

    /// <summary>Something read from each of some paths, without changing them.</summary>
    public List<(Term When, T Value)> Observe<T>(IEnumerable<MachinePath> from, Func<PathRunner, T> read)
    {
        var cases = new List<(Term, T)>();
        Explorer.Apply(from, runner => cases.Add((runner.Path.Condition.Formula, read(runner))));
        return cases;
    }

    private static void RequirePlain(Simulator simulator)
    {
        var processor = simulator.Processor;
        var options = processor.Options;
        if (options.IsChecked)
        {
            throw Refuse("checked mode");
        }

        if (processor.Observers.Length > 0 || options.Coverage is not null)
        {
            throw Refuse("stubs, breakpoints, a trace or coverage");
        }

        var hasStreams = options.Input is not null || options.Output is not null;
        if (hasStreams || processor.Host.Peek() >= 0)
        {
            throw Refuse("streams or input of its own");
        }

        if (IsLower(options.MemoryLimit, RunOptions.Default.MemoryLimit) || IsLower(options.OutputLimit, RunOptions.Default.OutputLimit))
        {
            throw Refuse("a lowered limit on memory or output");
        }

        if (simulator.Steps > 0)
        {
            throw Refuse("a constructor that runs it");
        }

        static bool IsLower(long limit, long usualLimit) => limit != 0 && limit < usualLimit;
    }

    private static UndecidedException Refuse(string what) => new($"a solver cannot follow a machine with {what}");

    /// <summary>The paths, narrowed to the inputs that meet a guard.</summary>
    private List<MachinePath> Where(Term guard)
    {
        if (guard.IsTrue)
        {
            return paths;
        }

        var narrowed = paths
            .Where(path => !path.Condition.Resolve(guard).IsFalse)
            .Select(path => path with { Condition = path.Condition.And(guard), IsKnownFeasible = false });
        return [.. narrowed.Where(path => paths.Count == 1 || context.IsFeasible(path.Condition.Formula))];
    }
}

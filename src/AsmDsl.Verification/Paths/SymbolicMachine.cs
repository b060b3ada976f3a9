using AsmDsl.Simulation;
using AsmDsl.Verification.Solving;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>One machine of a claim, for all inputs at once: paths that no input shares, and that cover every input not in doubt.</summary>
internal sealed class SymbolicMachine
{
    private readonly Inquiry inquiry;
    private readonly MachinePath first;
    private List<MachinePath> paths;

    /// <param name="simulator">A machine that nothing else will use.</param>
    /// <param name="inquiry">The proof.</param>
    public SymbolicMachine(Simulator simulator, Inquiry inquiry)
    {
        RequirePlain(simulator);
        (Simulator, this.inquiry) = (simulator, inquiry);

        // This clears up after whatever a captured machine was doing, as its next call or run would.
        simulator.BeginCall();
        var start = new StartingState(simulator.Processor, inquiry.Terms);
        Explorer = new Explorer(start, inquiry);
        first = new MachinePath { Condition = new Condition(inquiry.Terms), Environment = Processor.Environment, Steps = StepTally.Of(inquiry.Terms, 0) };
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

    /// <summary>One value from those of several paths. <paramref name="none"/> serves when every input is in doubt.</summary>
    public static T Choose<T>(IEnumerable<(Term When, T Value)> cases, Func<Term, T, T, T> select, T none) => cases.ToList() is [var head, .. var rest]
        ? rest.Aggregate(head.Value, (others, each) => select(each.When, each.Value, others))
        : none;

    /// <summary>Changes the machine for the inputs that meet a guard, and leaves it alone for the rest.</summary>
    public void Change(Term guard, Func<List<MachinePath>, List<MachinePath>> change)
    {
        var changed = change(Where(guard));
        paths = guard.IsTrue ? [] : Where(!guard);
        changed.ForEach(path => Explorer.Add(paths, path));
        if (paths is [var only])
        {
            paths = [only with { Condition = first.Condition, IsTaken = true }];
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
        var (processor, options, usual) = (simulator.Processor, simulator.Processor.Options, RunOptions.Default);
        var unusual = options.IsChecked ? "checked mode"
            : processor.Observers.Length > 0 || options.Coverage is not null ? "stubs, breakpoints, a trace or coverage"
            : options.Input is not null || options.Output is not null || processor.Host.Peek() >= 0 ? "streams or input of its own"
            : IsLower(options.MemoryLimit, usual.MemoryLimit) || IsLower(options.OutputLimit, usual.OutputLimit) ? "a lowered limit on memory or output"
            : simulator.Steps > 0 ? "a constructor that runs it"
            : null;
        if (unusual is not null)
        {
            throw Refuse(unusual);
        }

        static bool IsLower(long limit, long usualLimit) => limit != 0 && limit < usualLimit;
    }

    private static UndecidedException Refuse(string what) => new($"a solver cannot follow a machine with {what}");

    private List<MachinePath> Where(Term guard) => guard.IsTrue ? paths : [.. paths
        .Where(path => !path.Condition.Resolve(guard).IsFalse)
        .Select(path => path with { Condition = path.Condition.And(guard), IsTaken = false })
        .Where(path => paths.Count == 1 || inquiry.Solver.CanHold(inquiry.Assumption & path.Condition.Formula))];
}

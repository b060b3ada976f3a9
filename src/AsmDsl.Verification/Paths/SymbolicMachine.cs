using System.Linq.Expressions;
using System.Text;
using AsmDsl.Checking;
using AsmDsl.Simulation;
using AsmDsl.Verification.Solving;
using AsmDsl.Verification.State;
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
    /// <param name="isInBody">
    /// Whether it is the claim's. A precondition's is run as it is, without asking what unset state could do.
    /// </param>
    public SymbolicMachine(Simulator simulator, ProofContext context, bool isInBody)
    {
        var processor = simulator.Processor;
        Parts = KnownState.Require(simulator);
        Simulator = simulator;
        this.context = context;
        var terms = context.Terms;
        var isDoubted = isInBody && (processor.Options.IsChecked || processor.Options.Scramble);
        EnforcesConvention = isDoubted || processor.Options.IsChecked;
        var unset = isDoubted && ShadowLayout.HasUnsetValues(processor.Machine) ? new UnsetState(simulator, Sources, context) : null;
        Explorer = new Explorer(new StartingState(processor, terms, unset), context);
        var (host, output, _) = processor.Host.Save();
        first = new MachinePath
        {
            Condition = new PathCondition(terms),
            Environment = processor.Environment,
            Input = TextPiece.Spell(terms, Encoding.Latin1.GetString(host.Input.AsSpan(host.InputPosition))),
            Output = TextPiece.Spell(terms, Encoding.Latin1.GetString(output)),
            HasRun = simulator.NeedsRecovery,
            Steps = StepTally.Of(terms, 0),
            StepsAtStart = terms.Constant(-simulator.LastSteps, 64),
            Spans = simulator.Checker?.Cells.Spans ?? [],
        };
        paths = [first];
    }

    /// <summary>The objects that the real machine is made of. The model reads them, so they must stay as they are.</summary>
    public IReadOnlyList<object> Parts { get; }

    /// <summary>The parts of the claim that give this machine.</summary>
    public HashSet<Expression> Sources { get; } = [];

    public bool EnforcesConvention { get; }

    public Simulator Simulator { get; }

    public Processor Processor => Simulator.Processor;

    public Explorer Explorer { get; }

    public IReadOnlyList<MachinePath> Paths => paths;

    public StepTally Steps => Choose(paths.Select(path => (path.Condition.Formula, path.Steps)), StepTally.Select, first.Steps);

    /// <summary>The steps of the last call or run, in 64 bits.</summary>
    public Term LastSteps => Steps.Count.Resize(64) - Choose(
        paths.Select(path => (path.Condition.Formula, path.StepsAtStart)),
        (when, one, others) => when.Select(one, others),
        first.StepsAtStart);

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

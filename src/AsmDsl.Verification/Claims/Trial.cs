using System.Linq.Expressions;

namespace AsmDsl.Verification.Claims;

/// <summary>Runs a claim as plain C#, one input at a time, and keeps count of its machines' steps.</summary>
/// <remarks>The precondition and the claim each work on a fresh copy of the input, and of all that they have captured.</remarks>
internal sealed class Trial(Claim claim)
{
    private readonly List<(Simulator Machine, long Start)> machines = [];
    private readonly bool watchesStatics = claim.State.HasStatics;
    private object[]? copies;
    private bool isInBody;

    public Exception? Failure { get; private set; }

    /// <summary>What to put in the claim's machines when it first comes to each.</summary>
    public IReadOnlyList<UnsetValue> Unset { get; set; } = [];

    /// <summary>Whether any input so far has used a checked or scrambled machine.</summary>
    public bool HasMetUnsetState { get; private set; }

    public long Steps
    {
        get
        {
            long steps = 0;
            foreach (var (machine, start) in machines)
            {
                steps += machine.Steps - start;
            }

            return steps;
        }
    }

    /// <summary>Compiles a claim, given how to get a fresh value of each parameter from an input.</summary>
    public static Func<Trial, TInput, Verdict> Compile<TInput>(Claim claim, Func<Expression, int, Expression> parameter) =>
        Compile<TInput, Verdict>(
            claim,
            parameter,
            Expression.Condition(claim.Body, Expression.Constant(Verdict.Holds), Expression.Constant(Verdict.Fails)),
            Verdict.Excluded);

    /// <summary>
    /// Compiles something else in place of a claim's body. It gives <paramref name="excluded"/> if the precondition is false.
    /// </summary>
    public static Func<Trial, TInput, TResult> Compile<TInput, TResult>(
        Claim claim, Func<Expression, int, Expression> parameter, Expression body, TResult excluded)
    {
        var trial = Expression.Parameter(typeof(Trial));
        var input = Expression.Parameter(typeof(TInput));
        var tracker = new Tracker(claim, trial);
        var choice = Expression.Condition(
            Phase(claim.Given, isBody: false), Phase(body, isBody: true), Expression.Constant(excluded, typeof(TResult)));
        return Expression.Lambda<Func<Trial, TInput, TResult>>(choice, trial, input).Compile();

        BlockExpression Phase(Expression code, bool isBody) => Expression.Block(
            claim.Parameters,
            [
                Expression.Call(trial, nameof(Begin), null, Expression.Constant(isBody)),
                .. claim.Parameters.Select((variable, i) => Expression.Assign(variable, parameter(input, i))),
                tracker.Visit(code)!,
            ]);
    }

    /// <summary>A mistake in the claim, such as a misspelt label, is not a counterexample.</summary>
    public static bool IsMisuse(Exception failure) =>
        failure is NotSupportedException or InvalidOperationException or OperationCanceledException or NullReferenceException
        || failure.GetType() == typeof(ArgumentException);

    public Verdict Run<TInput>(Func<Trial, TInput, Verdict> compiled, TInput input)
    {
        Verdict verdict;
        try
        {
            verdict = compiled(this, input);
        }
        catch (Exception failure) when (failure is not UndecidedException && !IsMisuse(failure))
        {
            Failure = failure;
            var isLimit = failure is MachineFaultException { Kind: FaultKind.StepLimit or FaultKind.MemoryLimit or FaultKind.OutputLimit };
            verdict = isLimit ? Verdict.OverLimit : Verdict.Fails;
        }

        RequireSameStatics();
        return verdict;
    }

    public void Begin(bool isBody)
    {
        if (isBody)
        {
            RequireSameStatics();
        }

        machines.Clear();
        copies = null;
        Failure = null;
        isInBody = isBody;
    }

    /// <summary>This input's copy of a captured object.</summary>
    public object Captured(int index) => (copies ??= claim.State.Captured.Copy())[index];

    /// <summary>Notes a machine that a part of the claim has given.</summary>
    public Simulator? Track(Simulator? machine, object source)
    {
        foreach (var known in machines)
        {
            if (known.Machine == machine)
            {
                return machine;
            }
        }

        if (machine is not null && isInBody)
        {
            machines.Add((machine, machine.Steps));
            if (machine.Processor.Options is { IsChecked: true } or { Scramble: true })
            {
                PrepareUnsetState(machine, source);
            }
        }

        return machine;
    }

    private void PrepareUnsetState(Simulator machine, object source)
    {
        HasMetUnsetState = true;
        machine.EnforcesConvention = true;
        foreach (var value in Unset.Where(value => value.Machine.Contains(source)))
        {
            value.Plant(machine.Processor);
        }
    }

    private void RequireSameStatics()
    {
        if (watchesStatics)
        {
            claim.State.RequireSameStatics();
        }
    }

    /// <summary>Makes a claim use the trial's copies, and show it its machines.</summary>
    private sealed class Tracker(Claim claim, Expression trial) : ExpressionVisitor
    {
        // What a method may assign to has to stay a variable.
        private readonly HashSet<Expression> targets = [.. Expressions.Targets(claim.Given), .. Expressions.Targets(claim.Body)];

        // The steps that it takes to get a machine ready are not the claim's.
        private bool isPreparing;

        public override Expression? Visit(Expression? node)
        {
            if (node is null or ParameterExpression || isPreparing || !Expressions.IsMachine(node) || targets.Contains(node))
            {
                return base.Visit(node);
            }

            isPreparing = ConstantFolder.StandsAlone(node);
            var machine = base.Visit(node)!;
            isPreparing = false;
            var source = Expression.Constant(node, typeof(object));
            return Expression.Convert(Expression.Call(trial, nameof(Track), null, machine, source), node.Type);
        }

        protected override Expression VisitConstant(ConstantExpression node) => claim.State.Captured.IndexOf(node.Value) is { } index
            ? Expression.Convert(Expression.Call(trial, nameof(Captured), null, Expression.Constant(index)), node.Type)
            : node;

        protected override Expression VisitMemberInit(MemberInitExpression node) =>
            node.Update((NewExpression)VisitNew(node.NewExpression), Visit(node.Bindings, VisitMemberBinding));
    }
}

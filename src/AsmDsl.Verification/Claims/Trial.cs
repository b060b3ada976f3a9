using System.Linq.Expressions;

namespace AsmDsl.Verification.Claims;

/// <summary>Runs a claim on the real simulator, one input at a time, and keeps count of its machines' steps.</summary>
internal sealed class Trial
{
    private readonly List<(Simulator Machine, long Start, CapturedMachine? Source)> machines = [];

    public Exception? Failure { get; private set; }

    public long Steps
    {
        get
        {
            long steps = 0;
            foreach (var (machine, start, _) in machines)
            {
                steps += machine.Steps - start;
            }

            return steps;
        }
    }

    /// <summary>Compiles a claim, given how to get each parameter from an input.</summary>
    public static Func<Trial, TInput, Verdict> Compile<TInput>(Claim claim, Func<Expression, int, Expression> parameter) =>
        Compile<TInput, Verdict>(claim, parameter, (given, trial) => Expression.Condition(
            given,
            Expression.Block(
                Expression.Call(trial, nameof(Clear), null),
                Expression.Condition(claim.Body, Expression.Constant(Verdict.Holds), Expression.Constant(Verdict.Fails))),
            Expression.Constant(Verdict.Excluded)));

    /// <summary>Compiles anything over a claim's parameters. <paramref name="body"/> is given the precondition and the trial.</summary>
    public static Func<Trial, TInput, TResult> Compile<TInput, TResult>(
        Claim claim, Func<Expression, int, Expression> parameter, Func<Expression, Expression, Expression> body)
    {
        var trial = Expression.Parameter(typeof(Trial));
        var input = Expression.Parameter(typeof(TInput));
        var assignments = claim.Parameters.Select((variable, i) => Expression.Assign(variable, parameter(input, i)));
        var block = Expression.Block(claim.Parameters, [.. assignments, new Tracker(trial).Visit(body(claim.Given, trial))!]);
        return Expression.Lambda<Func<Trial, TInput, TResult>>(block, trial, input).Compile();
    }

    public Verdict Run<TInput>(Func<Trial, TInput, Verdict> claim, TInput input)
    {
        Clear();
        try
        {
            return claim(this, input);
        }
        catch (Exception failure) when (!IsMisuse(failure))
        {
            Failure = failure;
            var isLimit = failure is MachineFaultException { Kind: FaultKind.StepLimit or FaultKind.MemoryLimit or FaultKind.OutputLimit };
            return isLimit ? Verdict.OverLimit : Verdict.Fails;
        }
    }

    public void Clear()
    {
        machines.Clear();
        Failure = null;
    }

    public Simulator Track(Simulator machine)
    {
        foreach (var known in machines)
        {
            if (known.Machine == machine)
            {
                return machine;
            }
        }

        machines.Add((machine, machine.Steps, null));
        return machine;
    }

    public Simulator CopyOf(CapturedMachine source)
    {
        foreach (var known in machines)
        {
            if (known.Source == source)
            {
                return known.Machine;
            }
        }

        var copy = source.Copy();
        machines.Add((copy, copy.Steps, source));
        return copy;
    }

    /// <summary>A mistake in the claim, such as a misspelt label, is not a counterexample.</summary>
    private static bool IsMisuse(Exception failure) =>
        failure is NotSupportedException or InvalidOperationException or OperationCanceledException or NullReferenceException
        || failure.GetType() == typeof(ArgumentException);

    private sealed class Tracker(Expression trial) : ExpressionVisitor
    {
        private readonly Dictionary<Simulator, CapturedMachine> captured = new(ReferenceEqualityComparer.Instance);

        protected override Expression VisitConstant(ConstantExpression node)
        {
            if (node.Value is not Simulator machine)
            {
                return node;
            }

            if (!captured.TryGetValue(machine, out var source))
            {
                source = new CapturedMachine(machine);
                captured[machine] = source;
            }

            return Through(nameof(CopyOf), Expression.Constant(source), node.Type);
        }

        protected override Expression VisitNew(NewExpression node) => Tracked(base.VisitNew(node));

        protected override Expression VisitMethodCall(MethodCallExpression node) => Tracked(base.VisitMethodCall(node));

        protected override Expression VisitMemberInit(MemberInitExpression node) =>
            Tracked(node.Update((NewExpression)base.VisitNew(node.NewExpression), Visit(node.Bindings, VisitMemberBinding)));

        private Expression Tracked(Expression node) => ConstantFolder.IsMachine(node) ? Through(nameof(Track), node, node.Type) : node;

        private UnaryExpression Through(string method, Expression argument, Type type) =>
            Expression.Convert(Expression.Call(trial, method, null, argument), type);
    }
}

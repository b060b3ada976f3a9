using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// Follows C# through its operations, without running it, and makes the calls that it would make to builders.
/// A strict interpreter stops at the first thing that it cannot follow; any other forgets what that could have changed, and goes on.
/// </summary>
internal sealed partial class Interpreter(Bodies bodies, bool isStrict, CancellationToken cancellation)
{
    private const int MostCalls = 100;

    // Analysis runs at every keystroke, and loses only findings by giving up.
    private readonly int mostSteps = isStrict ? 5_000_000 : 200_000;
    private readonly List<TrackedBuilder> builders = [];
    private Dictionary<ISymbol, Variable> variables = NoVariables();
    private ImmutableStack<IInvocationOperation> callers = [];
    private int steps;
    private int calls;

    /// <summary>The builders that it has met.</summary>
    public IReadOnlyList<TrackedBuilder> Builders => builders;

    private bool IsOutOfSteps => steps > mostSteps;

    /// <summary>Follows a method from its start.</summary>
    /// <param name="body">Its body.</param>
    /// <param name="parameters">Its parameters.</param>
    /// <param name="builder">Its first argument. Nothing is known about any other.</param>
    /// <exception cref="EvaluationException">A strict interpreter cannot get to the end.</exception>
    /// <exception cref="InsufficientExecutionStackException">The code nests too deeply.</exception>
    public void Follow(IOperation body, IEnumerable<IParameterSymbol> parameters, ProgramBuilder? builder = null)
    {
        variables = NoVariables();
        foreach (var parameter in parameters)
        {
            var value = builder is null ? Foreign(parameter.Type, doubt) : (object)Track(new TrackedBuilder(builder, doubt));
            variables[parameter] = new Variable(value ?? Unknown.Value) { IsLost = parameter.RefKind != RefKind.None && !isStrict };
        }

        Execute(body);
    }

    private static Dictionary<ISymbol, Variable> NoVariables() => new(SymbolEqualityComparer.Default);

    private static Flow? Leave(Flow? flow, ILabelSymbol label) => SymbolEqualityComparer.Default.Equals(flow?.Target, label) ? null : flow;

    private void Step(IOperation operation, int cost = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        steps = (int)Math.Min((long)steps + cost, int.MaxValue);
        if (IsOutOfSteps && isStrict)
        {
            var loop = Ancestors(operation).Concat(callers.SelectMany(Ancestors)).OfType<ILoopOperation>().LastOrDefault();
            throw Stop(Rules.DefineFails, loop ?? operation, $"does not finish within {Text.Numerals.Decimal(mostSteps)} steps; end it sooner, or {UseBuild}");
        }
    }

    /// <summary>Runs a statement. Returns null if the next one follows.</summary>
    private Flow? Execute(IOperation? operation)
    {
        if (operation is null)
        {
            return null;
        }

        Step(operation);
        switch (operation)
        {
            case IExpressionStatementOperation statement:
                Evaluate(statement.Operation);
                return null;
            case IBlockOperation block:
                return Execute(block.Operations);
            case IVariableDeclarationGroupOperation or IVariableDeclarationOperation:
            case IUsingOperation or IUsingDeclarationOperation or ILockOperation or ISymbolInitializerOperation when !isStrict:
                return Execute([.. operation.ChildOperations]);
            case IVariableDeclaratorOperation { Symbol.IsRef: false } declarator:
                variables[declarator.Symbol] = new Variable(declarator.Initializer is { } initializer ? Evaluate(initializer.Value) : null);
                return null;
            case IConditionalOperation { Type: null } choice:
                return Evaluate(choice.Condition) is bool holds
                    ? Execute(holds ? choice.WhenTrue : choice.WhenFalse)
                    : Doubt(choice, choice.WhenTrue, choice.WhenFalse);
            case ISwitchOperation choice:
                return Switch(choice);
            case IForLoopOperation loop:
                return Execute(loop.Before) ?? Loop(loop, _ => loop.Condition is null ? true : Evaluate(loop.Condition), loop.AtLoopBottom);
            case IWhileLoopOperation { Condition: { } condition } loop:
                return Loop(loop, turn => turn == 0 && !loop.ConditionIsTop ? true : Evaluate(condition), []);
            case IForEachLoopOperation { IsAsynchronous: false, LoopControlVariable: not IVariableDeclaratorOperation { Symbol.IsRef: true } } loop:
                return ForEach(loop);
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } branch:
                return new Flow(branch.Target, null);
            case IReturnOperation { Kind: OperationKind.Return } exit:
                return new Flow(null, exit.ReturnedValue is null ? null : Evaluate(exit.ReturnedValue));
            case ITryOperation attempt when !isStrict:
                var flow = Execute(attempt.Body);
                flow = attempt.Catches.IsEmpty ? flow : Doubt(attempt, [.. attempt.Catches]) ?? (flow is null ? null : Flow.Uncertain);
                return Execute(attempt.Finally) ?? flow;
            case ILocalFunctionOperation or IEmptyOperation:
                return null;
            case ILabeledOperation when !isStrict:
                // A goto may come back here with anything changed.
                Lose(variables.Values);
                return Flow.Uncertain;
            default:
                Evaluate(operation);
                return operation is IThrowOperation || JumpsOut(operation) ? Flow.Uncertain : null;
        }
    }

    private Flow? Execute(ImmutableArray<IOperation> statements)
    {
        for (var i = 0; i < statements.Length; i++)
        {
            if (Execute(statements[i]) is { } flow)
            {
                if (flow == Flow.Uncertain)
                {
                    Speculate([.. statements.Skip(i + 1)]);
                }

                return flow;
            }
        }

        return null;
    }

    private Flow? Loop(ILoopOperation loop, Func<int, object?> goesOn, ImmutableArray<IOperation> atBottom)
    {
        for (var turn = 0; ; turn++)
        {
            if (goesOn(turn) is not bool again || IsOutOfSteps && !isStrict)
            {
                return Doubt(loop, loop.Body);
            }

            if (!again)
            {
                return null;
            }

            if ((Leave(Execute(loop.Body), loop.ContinueLabel) ?? Execute(atBottom)) is { } flow)
            {
                return flow == Flow.Uncertain ? Doubt(loop) : Leave(flow, loop.ExitLabel);
            }
        }
    }

    private Flow? ForEach(IForEachLoopOperation loop)
    {
        var collection = Evaluate(loop.Collection);
        var items = collection is string text ? new Sequence(text.Cast<object>()) : collection as Sequence;
        return Loop(loop, turn => items is { IsLost: false } ? Next(turn) : Unknown.Value, []);

        bool Next(int turn)
        {
            if (turn < items.Items.Length)
            {
                Assign(loop.LoopControlVariable, items.Items[turn].Value);
            }

            return turn < items.Items.Length;
        }
    }

    /// <summary>A way out of a statement: to a loop's or switch's label, or else back to the caller.</summary>
    private sealed class Flow(ILabelSymbol? target, object? value)
    {
        /// <summary>What follows may or may not run.</summary>
        public static readonly Flow Uncertain = new(null, Unknown.Value);

        public ILabelSymbol? Target { get; } = target;

        public object? Value { get; } = value;
    }
}

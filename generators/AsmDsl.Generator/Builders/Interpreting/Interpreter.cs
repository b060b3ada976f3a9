using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

/// <summary>Follows C# through its operations, without running it, and makes the calls that it would make to builders.</summary>
/// <remarks>
/// docs/architecture/define.md explains the design. The rest of this class relies on these rules:
/// <list type="bullet">
/// <item>A value is exactly what running the code would give, or else it is <see cref="Unknown"/>.</item>
/// <item>A strict interpreter, for Define, stops at the first unknown value. So in one, no variable or collection ever holds one.</item>
/// <item>A lenient one, for the analyzer, goes on. Whatever it hands to code that it cannot follow must pass through <see
/// cref="Escape"/>.</item>
/// <item>Only a strict one makes real collections and <see cref="UserObject"/>s, since there is no telling what has escaped with
/// one.</item>
/// <item>Everything that takes time or memory is counted by <see cref="Step"/>.</item>
/// </list>
/// </remarks>
internal sealed partial class Interpreter(Bodies bodies, bool isStrict, CancellationToken cancellation)
{
    // Analysis runs at every keystroke, and loses only findings by giving up.
    private readonly int mostSteps = isStrict ? 5_000_000 : 200_000;
    private readonly List<TrackedBuilder> builders = [];
    private Frame frame = new(null);
    private long steps;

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
        frame = new Frame(null);
        foreach (var parameter in parameters)
        {
            object? value = builder is null
                ? Foreign(parameter.Type, unknownConditions)
                : Track(new TrackedBuilder(builder, unknownConditions));
            frame.Variables[parameter] = new Variable(value ?? Unknown.Value) { IsLost = parameter.RefKind != RefKind.None && !isStrict };
        }

        Execute(body);
    }

    /// <summary>The jump, unless it ends at this label.</summary>
    private static Jump? Unless(Jump? jump, ILabelSymbol label) => SymbolEqualityComparer.Default.Equals(jump?.Target, label) ? null : jump;

    private void Step(IOperation operation, long cost = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        steps += cost;
        if (IsOutOfSteps && isStrict)
        {
            var outermostLoop = Ancestors(operation).Concat(callers.SelectMany(Ancestors)).OfType<ILoopOperation>().LastOrDefault();
            var problem = $"does not finish within {Text.Numerals.Decimal(mostSteps)} steps; end it sooner, or {WayOut}";
            throw Stop(Rules.DefineFails, outermostLoop ?? operation, problem);
        }
    }

    /// <summary>Runs a statement. Returns null if the next one follows.</summary>
    private Jump? Execute(IOperation? operation)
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
                Declare(declarator);
                return null;
            case IConditionalOperation { Type: null } choice:
                return Evaluate(choice.Condition) is bool holds
                    ? Execute(holds ? choice.WhenTrue : choice.WhenFalse)
                    : PassOver(choice, choice.WhenTrue, choice.WhenFalse);
            case ISwitchOperation choice:
                return Switch(choice);
            case IForLoopOperation loop:
                return Execute(loop.Before) ?? Loop(loop, _ => loop.Condition is null ? true : Evaluate(loop.Condition), loop.AtLoopBottom);
            case IWhileLoopOperation { Condition: { } condition } loop:
                return Loop(loop, isFirst => isFirst && !loop.ConditionIsTop ? true : Evaluate(condition), []);
            case IForEachLoopOperation { IsAsynchronous: false } loop when !loop.Locals.Any(local => local.IsRef):
                return ForEach(loop);
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } branch:
                return new Jump(branch.Target, null);
            case IReturnOperation { Kind: OperationKind.Return } exit:
                return new Jump(null, exit.ReturnedValue is null ? null : Evaluate(exit.ReturnedValue));
            case ITryOperation attempt when !isStrict:
                return Try(attempt);
            case ILocalFunctionOperation or IEmptyOperation:
                return null;
            case ILabeledOperation when !isStrict:
                // A goto may come back here with anything changed.
                Lose(frame.Variables.Values);
                return Jump.Uncertain;
            default:
                Evaluate(operation);
                return operation is IThrowOperation || JumpsOut(operation) ? Jump.Uncertain : null;
        }
    }

    private Jump? Execute(ImmutableArray<IOperation> statements)
    {
        for (var i = 0; i < statements.Length; i++)
        {
            if (Execute(statements[i]) is { } jump)
            {
                if (jump == Jump.Uncertain)
                {
                    Speculate([.. statements.Skip(i + 1)]);
                }

                return jump;
            }
        }

        return null;
    }

    // The variable exists before its value does, because a lambda in the initializer may capture it.
    private void Declare(IVariableDeclaratorOperation declarator)
    {
        var variable = new Variable(null);
        frame.Variables[declarator.Symbol] = variable;
        if (declarator.Initializer is { } initializer)
        {
            Store(variable, Evaluate(initializer.Value));
        }
        else if (isStrict && DefaultOf(declarator.Symbol.Type) is (UserObject or TupleValue) and var blank)
        {
            // A struct may be assigned field by field.
            variable.Value = blank;
        }
    }

    private Jump? Try(ITryOperation attempt)
    {
        var jump = Execute(attempt.Body);
        if (!attempt.Catches.IsEmpty)
        {
            var catchMayJump = PassOver(attempt, [.. attempt.Catches]) is not null;
            jump = catchMayJump || jump is not null ? Jump.Uncertain : null;
        }

        return Execute(attempt.Finally) ?? jump;
    }

    /// <param name="loop">The loop.</param>
    /// <param name="goesOn">Tells whether there is another turn, given whether it would be the first.</param>
    /// <param name="atBottom">What runs after each turn.</param>
    private Jump? Loop(ILoopOperation loop, Func<bool, object?> goesOn, ImmutableArray<IOperation> atBottom)
    {
        for (var isFirst = true; ; isFirst = false)
        {
            if (goesOn(isFirst) is not bool again || IsOutOfSteps)
            {
                return PassOver(loop, loop.Body);
            }

            if (!again)
            {
                return null;
            }

            var jump = Unless(Execute(loop.Body), loop.ContinueLabel) ?? Execute(atBottom);
            if (jump is not null)
            {
                return jump == Jump.Uncertain ? PassOver(loop) : Unless(jump, loop.ExitLabel);
            }
        }
    }

    private Jump? ForEach(IForEachLoopOperation loop)
    {
        var source = loop.Collection is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : loop.Collection;
        var collection = Evaluate(source);
        var itemType = ItemTypeOf(source.Type);
        using var items = Enumerate(source, collection)?.GetEnumerator();
        return Loop(loop, _ => items is null || IsLost(collection) ? Unknown.Value : Advance(items), []);

        bool Advance(IEnumerator<object?> items)
        {
            var hasItem = items.MoveNext();
            if (hasItem)
            {
                TargetOf(loop.LoopControlVariable)(items.Current, itemType);
            }

            return hasItem;
        }
    }

    /// <summary>A way out of a statement: to a loop's or switch's label, or else back to the caller.</summary>
    private sealed class Jump(ILabelSymbol? target, object? value)
    {
        /// <summary>What follows may or may not run.</summary>
        public static readonly Jump Uncertain = new(null, Unknown.Value);

        public ILabelSymbol? Target { get; } = target;

        public object? Value { get; } = value;
    }
}

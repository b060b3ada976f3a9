using System.Globalization;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// What happens at code that cannot be followed.
internal sealed partial class Interpreter
{
    private const string UseBuild = "make the builder at run time and call Build()";
    private const int LongestQuote = 60;

    private readonly HashSet<IOperation> escapedBodies = [];

    // The number of unknown conditions around the code in hand.
    private int doubt;

    /// <summary>An operation and those around it, innermost first.</summary>
    public static IEnumerable<IOperation> Ancestors(IOperation operation)
    {
        for (var outer = operation; outer is not null; outer = outer.Parent)
        {
            yield return outer;
        }
    }

    private static EvaluationException Stop(Rule rule, IOperation operation, string problem)
    {
        // Of a chain, only the last link is to blame.
        var syntax = operation is IInvocationOperation { Instance: IInvocationOperation }
            or IInvocationOperation { Arguments: [{ Value: IInvocationOperation, IsImplicit: true }, ..] }
            ? CSharpSite.NameOf(operation.Syntax)
            : operation.Syntax;
        var text = syntax.ToString();
        var quoted = new string([.. text.TakeWhile(c => c is not ('\r' or '\n')).Take(LongestQuote)]);
        return new EvaluationException(rule, syntax, $"'{quoted}{(quoted.Length < text.Length ? " ..." : string.Empty)}' {problem}");
    }

    private static bool JumpsOut(IOperation region) =>
        region.DescendantsAndSelf().Any(inner => inner is IReturnOperation { Kind: not OperationKind.YieldReturn } or IBranchOperation
        && !Ancestors(inner).TakeWhile(outer => outer != region.Parent).Any(outer => outer switch
        {
            IAnonymousFunctionOperation or ILocalFunctionOperation => true,
            ILoopOperation => inner is IBranchOperation { BranchKind: not BranchKind.GoTo },
            ISwitchOperation => inner is IBranchOperation { BranchKind: BranchKind.Break },
            _ => false,
        }));

    public static bool IsWritten(IOperation reference) => reference.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == reference,
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        ITupleOperation or IFieldReferenceOperation { Instance.Type.IsValueType: true } => IsWritten(reference.Parent),
        var other => other is IIncrementOrDecrementOperation || IsAliased(reference),
    };

    private static bool IsAliased(IOperation reference) =>
        reference.Parent is IAddressOfOperation || reference.Syntax.Parent is Microsoft.CodeAnalysis.CSharp.Syntax.RefExpressionSyntax;

    public static ISymbol? SymbolOf(IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        _ => null,
    };

    /// <summary>The value of an operation that cannot be followed, once its parts have been dealt with.</summary>
    private Unknown Cannot(IOperation operation) => !isStrict ? Unknown.Value
        : throw CompilerError(operation)
            ?? Stop(Rules.NotEvaluable, operation, $"cannot be evaluated at build time; use constants, locals and static helpers of this project, or {UseBuild}");

    private object? Known(object? value, IOperation operation) => value is Unknown ? Cannot(operation) : value;

    private Unknown Throws(IOperation operation, string why) => isStrict ? throw Stop(Rules.DefineFails, operation, $"throws at build time: {why}") : Unknown.Value;

    // The compiler stops at a generator's errors, so this may be the user's only sight of its own.
    private EvaluationException? CompilerError(IOperation operation) =>
        operation.SemanticModel?.GetDiagnostics(operation.Syntax.Span, cancellation).FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error) is { } error
            ? new EvaluationException(
                Rules.NotEvaluable,
                operation.Syntax.SyntaxTree.GetRoot(cancellation).FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true),
                $"Define is evaluated before any code is generated, and this does not compile then: {error.GetMessage(CultureInfo.InvariantCulture)}")
            : null;

    /// <summary>Passes over an operation whose parts all run, in order.</summary>
    private Unknown Opaque(IOperation operation)
    {
        Cannot(operation);
        foreach (var part in operation.ChildOperations)
        {
            Escape(Evaluate(part));
        }

        if (IsWritten(operation) || operation is IArgumentOperation { Parameter.RefKind: not RefKind.None })
        {
            Forget(operation);
        }

        return Unknown.Value;
    }

    /// <summary>Passes over a region in which it is not known which of <paramref name="parts"/> run, or how often.</summary>
    private Flow? Doubt(IOperation region, params IOperation?[] parts)
    {
        Cannot(region);
        Forget(region);
        foreach (var part in parts.OfType<IOperation>())
        {
            Speculate([part]);
        }

        return JumpsOut(region) ? Flow.Uncertain : null;
    }

    /// <summary>Follows code that may not run, for the sake of the builders that begin in it.</summary>
    private void Speculate(IOperation[] statements)
    {
        Array.ForEach(statements, Forget);
        doubt++;
        Execute([.. statements]);
        doubt--;
        Array.ForEach(statements, Forget);
    }

    private void Forget(IOperation region) => Forget(region, variables, isForGood: false, []);

    private void Forget(IOperation region, Dictionary<ISymbol, Variable> scope, bool isForGood, HashSet<IOperation> seen)
    {
        foreach (var operation in seen.Add(region) ? region.DescendantsAndSelf() : [])
        {
            if (SymbolOf(operation) is { } symbol && scope.TryGetValue(symbol, out var variable))
            {
                Escape(variable.Value);
                var isWritten = IsWritten(operation);

                // A lambda reads its variables when it runs, and so gets whatever they are given later.
                variable.IsLost |= (isForGood && (isWritten || operation.Type?.IsValueType != true)) || IsAliased(operation);
                variable.Value = isWritten ? Unknown.Value : variable.Value;
            }
            else if (operation is IAnonymousFunctionOperation lambda && !isForGood)
            {
                Forget(lambda.Body, scope, isForGood: true, seen);
            }
            else if (((operation as IInvocationOperation)?.TargetMethod ?? (operation as IMethodReferenceOperation)?.Method)
                is { MethodKind: MethodKind.LocalFunction } function
                && bodies.Of(function, operation) is var body)
            {
                Forget(body ?? Ancestors(operation).Last(), scope, isForGood || body is null || operation is IMethodReferenceOperation, seen);
            }
        }
    }

    private void Lose(IEnumerable<Variable> lost)
    {
        foreach (var variable in lost)
        {
            Escape(variable.Value);
            variable.IsLost = true;
        }
    }

    /// <summary>Notes that code that cannot be followed has got hold of a value.</summary>
    private void Escape(object? value)
    {
        switch (value)
        {
            case TrackedBuilder builder:
                builder.HasEscaped = true;
                builder.Recording.AddGap();
                break;
            case Sequence { IsLost: false } sequence:
                sequence.IsLost = true;
                Lose(sequence.Items);
                break;
            case object?[] tuple:
                Array.ForEach(tuple, Escape);
                break;
            case Closure closure when escapedBodies.Add(closure.Body):
                Forget(closure.Body, closure.Variables, isForGood: true, []);
                escapedBodies.Remove(closure.Body);
                break;
        }
    }
}

using System.Globalization;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// What happens at code that cannot be followed. A strict interpreter stops there. A lenient one forgets what the code could have changed.
internal sealed partial class Interpreter
{
    public const string WayOut = "run it as ordinary C# with [AsmProgram(AssembleOnFirstUse = true)]";
    private const int LongestQuote = 60;

    private readonly HashSet<IOperation> escapedBodies = [];

    // The number of unknown conditions around the code in hand.
    private int unknownConditions;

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
        var isLink = operation is IInvocationOperation call && ReceiverOf(call) is IInvocationOperation;
        var syntax = isLink ? CSharpSite.NameOf(operation.Syntax) : operation.Syntax;
        var text = syntax.ToString();
        var quoted = new string([.. text.TakeWhile(c => c is not ('\r' or '\n')).Take(LongestQuote)]);
        var ellipsis = quoted.Length < text.Length ? " ..." : string.Empty;
        return new EvaluationException(rule, syntax, $"'{quoted}{ellipsis}' {problem}");
    }

    /// <summary>Whether a region has a return, break, continue or goto that leaves it.</summary>
    private static bool JumpsOut(IOperation region)
    {
        var jumps = region.DescendantsAndSelf()
            .Where(inner => inner is IReturnOperation { Kind: not OperationKind.YieldReturn } or IBranchOperation);
        return jumps.Any(jump => !Ancestors(jump).TakeWhile(outer => outer != region.Parent).Any(outer => Ends(outer, jump)));

        static bool Ends(IOperation outer, IOperation jump) => outer switch
        {
            IAnonymousFunctionOperation or ILocalFunctionOperation => true,
            ILoopOperation => jump is IBranchOperation { BranchKind: not BranchKind.GoTo },
            ISwitchOperation => jump is IBranchOperation { BranchKind: BranchKind.Break },
            _ => false,
        };
    }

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
    private Unknown Cannot(IOperation operation)
    {
        const string Problem = $"cannot be evaluated at build time; use constants, locals and helpers of this project, or {WayOut}";
        return isStrict ? throw (CompilerError(operation) ?? Stop(Rules.NotEvaluable, operation, Problem)) : Unknown.Value;
    }

    private object? Known(object? value, IOperation operation) => value is Unknown ? Cannot(operation) : value;

    private Unknown Throws(IOperation operation, string why) =>
        isStrict ? throw Stop(Rules.DefineFails, operation, $"throws at build time: {why}") : Unknown.Value;

    // The compiler stops at a generator's errors, so this may be the user's only sight of its own.
    private EvaluationException? CompilerError(IOperation operation)
    {
        var diagnostics = operation.SemanticModel?.GetDiagnostics(operation.Syntax.Span, cancellation);
        if (diagnostics?.FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error) is not { } error)
        {
            return null;
        }

        var syntax = operation.Syntax.SyntaxTree.GetRoot(cancellation).FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true);
        var message = error.GetMessage(CultureInfo.InvariantCulture);
        return new EvaluationException(
            Rules.NotEvaluable, syntax, $"Define is evaluated before any code is generated, and this does not compile then: {message}");
    }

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
    private Jump? PassOver(IOperation region, params IOperation?[] parts)
    {
        Cannot(region);
        Forget(region);
        foreach (var part in parts.OfType<IOperation>())
        {
            Speculate([part]);
        }

        return JumpsOut(region) ? Jump.Uncertain : null;
    }

    /// <summary>Follows code that may not run, for the sake of the builders that begin in it.</summary>
    private void Speculate(IOperation[] statements)
    {
        Array.ForEach(statements, Forget);
        unknownConditions++;
        Execute([.. statements]);
        unknownConditions--;
        Array.ForEach(statements, Forget);
    }

    private void Forget(IOperation region) => Forget(region, frame.Variables, isPermanent: false, []);

    private Unknown UncertainValue(IOperation region, params IOperation?[] parts)
    {
        PassOver(region, parts);
        return Unknown.Value;
    }

    /// <summary>Forgets what a region could change.</summary>
    /// <param name="region">The code.</param>
    /// <param name="scope">The variables that it can see.</param>
    /// <param name="isPermanent">Whether it may also run at any later time, as a lambda may.</param>
    /// <param name="seen">The bodies that have been dealt with.</param>
    private void Forget(IOperation region, Dictionary<ISymbol, Variable> scope, bool isPermanent, HashSet<IOperation> seen)
    {
        foreach (var operation in seen.Add(region) ? region.DescendantsAndSelf() : [])
        {
            var method = (operation as IInvocationOperation)?.TargetMethod ?? (operation as IMethodReferenceOperation)?.Method;
            if (SymbolOf(operation) is { } symbol && scope.TryGetValue(symbol, out var variable))
            {
                Forget(operation, variable, isPermanent);
            }
            else if (operation is IAnonymousFunctionOperation lambda && !isPermanent)
            {
                Forget(lambda.Body, scope, isPermanent: true, seen);
            }
            else if (method?.MethodKind == MethodKind.LocalFunction)
            {
                var body = bodies.Of(method, operation);
                var mayRunLater = body is null || operation is IMethodReferenceOperation;
                Forget(body ?? Ancestors(operation).Last(), scope, isPermanent || mayRunLater, seen);
            }
        }
    }

    private void Forget(IOperation reference, Variable variable, bool isPermanent)
    {
        Escape(variable.Value);
        var isWritten = IsWritten(reference);

        // A lambda reads its variables when it runs, and so gets hold of whatever they are given later.
        var staysInReach = isPermanent && (isWritten || reference.Type?.IsValueType != true);
        variable.IsLost |= staysInReach || IsAliased(reference);
        if (isWritten)
        {
            variable.Value = Unknown.Value;
        }
    }

    private void Lose(IEnumerable<Variable> lost)
    {
        foreach (var variable in lost)
        {
            Escape(variable.Value);
            variable.Value = Unknown.Value;
            variable.IsLost = true;
        }
    }

    private Unknown Escaped(params object?[] values)
    {
        Array.ForEach(values, Escape);
        return Unknown.Value;
    }

    /// <summary>Notes that code that cannot be followed has got hold of a value.</summary>
    private void Escape(object? value)
    {
        switch (isStrict ? null : value)
        {
            case TrackedBuilder builder:
                builder.HasEscaped = true;
                builder.Recording.AddGap();
                break;
            case object?[] items when lostArrays.Add(items):
                Escaped(items);
                break;
            case TupleValue tuple:
                Escaped([.. tuple.Items]);
                break;
            case Closure closure when escapedBodies.Add(closure.Body):
                Forget(closure.Body, closure.Frame.Variables, isPermanent: true, []);
                escapedBodies.Remove(closure.Body);
                break;
        }
    }
}

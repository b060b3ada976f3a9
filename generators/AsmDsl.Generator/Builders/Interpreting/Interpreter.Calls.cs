using System.Collections.Immutable;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Decides where a call goes, and follows calls into the user's own methods.
internal sealed partial class Interpreter
{
    private const int DeepestCall = 100;

    private ImmutableStack<IInvocationOperation> callers = [];
    private int callDepth;

    /// <summary>What a call is made on, which for an extension method is its first argument.</summary>
    private static IOperation? ReceiverOf(IInvocationOperation call) => call switch
    {
        { TargetMethod.MethodKind: MethodKind.LocalFunction } => null,
        { Instance: { } instance } => instance,
        { TargetMethod.IsExtensionMethod: true, Arguments: [{ IsImplicit: true, Parameter.RefKind: RefKind.None } first, ..] } =>
            first.Value,
        _ => null,
    };

    private static object?[] ValuesOf(Variable[] variables) => Array.ConvertAll(variables, variable => variable.Value);

    private static Variable[] VariablesFor(params object?[] values) => Array.ConvertAll(values, value => new Variable(value));

    // A loop, because a chain of thousands of calls is a tree as deep as that.
    private object? Chain(IInvocationOperation last)
    {
        var links = new Stack<IInvocationOperation>([last]);
        while (ReceiverOf(links.Peek()) is IInvocationOperation earlier)
        {
            links.Push(earlier);
        }

        if (IsCompiledOut(links.Peek()))
        {
            return null;
        }

        var receiver = links.Peek() switch
        {
            { TargetMethod.MethodKind: not MethodKind.LocalFunction, Instance: { } instance } => ReceiverVariable(instance),
            var first => new Variable(ReceiverOf(first) is { } start ? Evaluate(start) : null),
        };
        foreach (var link in links)
        {
            Step(link);
            receiver = new Variable(Known(Invoke(link, receiver), link));
        }

        return receiver.Value;
    }

    /// <summary>Whether a call is to <c>Debug.Assert</c>, and the compiler leaves it out together with its arguments.</summary>
    private static bool IsCompiledOut(IInvocationOperation call) => IsAssertion(call, call.TargetMethod)
        && !call.Syntax.SyntaxTree.Options.PreprocessorSymbolNames.Contains("DEBUG");

    private static bool IsAssertion(IOperation site, IMethodSymbol method) =>
        method.Name == "Assert" && RealTypes.DotNetName(method.ContainingType) == "Debug" && !DefinesSymbols(site.Syntax.SyntaxTree);

    private static bool DefinesSymbols(SyntaxTree tree) => tree.GetRoot().GetLeadingTrivia().Any(trivia => trivia.GetStructure()
        is Microsoft.CodeAnalysis.CSharp.Syntax.DefineDirectiveTriviaSyntax
            or Microsoft.CodeAnalysis.CSharp.Syntax.UndefDirectiveTriviaSyntax);

    private object? Invoke(IInvocationOperation call, Variable receiver)
    {
        var method = call.TargetMethod;
        if (EvaluateArguments(call.Arguments, method.Parameters.Length, ReceiverOf(call), receiver) is not { } arguments)
        {
            return UncertainValue(call);
        }

        if (Library.Owns(method) && Library.IsBuilder(call.Instance?.Type))
        {
            var target = receiver.Value as TrackedBuilder ?? (isStrict ? null : Foreign(call.Instance!.Type!, conditions: 0));
            return CallBuilder(call, target, arguments);
        }

        return Invoke(call, method, call.Instance is null ? null : receiver, arguments);
    }

    /// <summary>
    /// Evaluates arguments as they are written, and puts them in the order of the parameters. Null if the call does not compile.
    /// </summary>
    private Variable[]? EvaluateArguments(
        ImmutableArray<IArgumentOperation> written, int count, IOperation? done = null, Variable? result = null)
    {
        var arguments = new Variable[count];
        foreach (var argument in written)
        {
            arguments[argument.Parameter?.Ordinal ?? 0] = argument.Parameter?.RefKind switch
            {
                _ when argument.Value == done => result!,
                RefKind.Ref or RefKind.Out => VariableOf(argument.Value) ?? new Variable(null) { IsLost = true },
                RefKind.In or RefKind.RefReadOnlyParameter when isStrict && IsWritable(argument.Value) => VariableOf(argument.Value)!,
                _ => new Variable(Evaluate(argument.Value)),
            };
        }

        return arguments.Contains(null) ? null : arguments;
    }

    /// <summary>Calls any method, accessor or operator but a builder's statements.</summary>
    private object? Invoke(IOperation site, IMethodSymbol method, Variable? receiver, Variable[] arguments)
    {
        if (method.MethodKind == MethodKind.DelegateInvoke && receiver?.Value is Function function)
        {
            return Invoke(site, function, arguments);
        }

        if (Close(site, method, receiver) is { } helper)
        {
            return Call(site, helper, arguments);
        }

        var needsObject =
            method is { MethodKind: not MethodKind.LocalFunction, ContainingType: { IsReferenceType: true, IsExtension: false } };
        if (needsObject && receiver is { Value: null })
        {
            return Throws(site, "it is used on null");
        }

        var result = Library.IsUsers(method) || Library.IsUsers(method.ContainingType)
            ? CallSynthesized(site, method, receiver?.Value, arguments)
            : CallLibrary(site, method, receiver?.Value, arguments);
        if (result is Unknown)
        {
            GiveUpOnCall(site, method, receiver, arguments);
        }

        return result;
    }

    private object? Invoke(IOperation site, Function function, Variable[] arguments) => function is MethodGroup group
        ? Invoke(site, group.Method, group.Method.IsStatic ? null : new Variable(group.Receiver), arguments)
        : Call(site, (Closure)function, arguments);

    /// <summary>Forgets whatever a method that cannot be followed may have changed.</summary>
    private void GiveUpOnCall(IOperation site, IMethodSymbol method, Variable? receiver, Variable[] arguments)
    {
        Cannot(site);
        Escaped(receiver?.Value);
        Escaped(ValuesOf(arguments));
        foreach (var parameter in method.Parameters)
        {
            if (parameter.RefKind == RefKind.Ref)
            {
                Lose([arguments[parameter.Ordinal]]);
            }
            else if (parameter.RefKind == RefKind.Out)
            {
                arguments[parameter.Ordinal].Value = Unknown.Value;
            }
        }

        if (method.MethodKind == MethodKind.LocalFunction)
        {
            PassOver(site);
        }
    }

    private Function? CreateFunction(IOperation target)
    {
        if (target is IAnonymousFunctionOperation { Symbol.IsAsync: false } lambda)
        {
            return new Closure(lambda.Body, frame.Capture(lambda.Symbol));
        }

        if (target is not IMethodReferenceOperation { Method: var method } reference)
        {
            return null;
        }

        if (reference.Instance is null || method.MethodKind == MethodKind.LocalFunction)
        {
            return (Function?)Close(reference, method, null) ?? (isStrict ? new MethodGroup(method, null) : null);
        }

        // A delegate to an extension method keeps its receiver as a first argument, and one to a struct's method keeps a boxed copy.
        var isPlain = !method.IsStatic && method.ReducedFrom is null && reference.Instance.Type?.IsReferenceType == true;
        return isStrict && isPlain ? new MethodGroup(method, Evaluate(reference.Instance)) : null;
    }

    /// <summary>A method of the user's, ready to be called. Null if it cannot be followed.</summary>
    private Closure? Close(IOperation site, IMethodSymbol method, Variable? receiver)
    {
        var isLocal = method.MethodKind == MethodKind.LocalFunction;
        var isExtension = method.ContainingType.IsExtension;
        var isOnOwnType = !isLocal && !isExtension && !method.IsStatic && receiver?.Value is UserObject self
            && self.IsOf(method.ContainingType);
        var hasKnownTarget = isOnOwnType || ((isLocal || isExtension || method.IsStatic) && !method.IsVirtual);
        var mayBeCompiledOut = method.MethodKind == MethodKind.Ordinary && method.IsConditional;
        if (!hasKnownTarget || method.ReturnsByRef || mayBeCompiledOut || bodies.Of(method, site) is not { } body)
        {
            return null;
        }

        var definition = Bodies.Definition(method);
        var inner = isLocal ? frame.Capture(definition) : new Frame(definition);
        BindTypeArguments(inner, method);
        if (isOnOwnType)
        {
            inner.This = receiver;
        }
        else if (!isLocal && !method.IsStatic && definition.ContainingType.ExtensionParameter is { } parameter)
        {
            inner.Variables[parameter] = parameter.RefKind == RefKind.Ref ? receiver! : new Variable(receiver?.Value);
        }

        return new Closure(body, inner);
    }

    private object? Call(IOperation site, Closure helper, Variable[] arguments)
    {
        // Under an unknown condition nothing ends a recursion.
        var isEndless = unknownConditions > 0 && callers.Contains(site);
        if (!isStrict && (callDepth >= DeepestCall || IsOutOfSteps || isEndless))
        {
            Lose(arguments);
            Escape(helper);
            return Unknown.Value;
        }

        var inner = helper.Frame.Capture(helper.Frame.Method);
        var result = Enter(site, inner, arguments, () => Execute(helper.Body)?.Value);
        return inner.Method!.ReturnsVoid ? null : result;
    }

    /// <summary>Runs something in the frame of a method that has just been called.</summary>
    private object? Enter(IOperation site, Frame inner, Variable[] arguments, Func<object?> run)
    {
        if (callDepth >= DeepestCall)
        {
            throw Stop(Rules.DefineFails, site, $"nests calls more than {DeepestCall} deep; end the recursion sooner, or {WayOut}");
        }

        foreach (var parameter in inner.Method!.Parameters)
        {
            inner.Variables[parameter] = arguments[parameter.Ordinal];
        }

        var outerFrame = frame;
        var outerCallers = callers;
        frame = inner;
        callers = site is IInvocationOperation invocation ? callers.Push(invocation) : callers;
        callDepth++;
        try
        {
            return run();
        }
        finally
        {
            frame = outerFrame;
            callers = outerCallers;
            callDepth--;
        }
    }
}

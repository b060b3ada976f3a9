using System.Reflection;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Calls: to builders, which are made; to helpers, which are followed; and to anything else.
internal sealed partial class Interpreter
{
    // What these cost in steps, since each is assembled and analysed afterwards.
    private const int StatementCost = 20, BuilderCost = 200;

    private readonly Dictionary<IOperation, MethodBase?> realMethods = [];

    /// <summary>What a call is made on, which for an extension method is its first argument.</summary>
    private static IOperation? ReceiverOf(IInvocationOperation call) =>
        call.Instance ?? (call is { TargetMethod.IsExtensionMethod: true, Arguments: [{ IsImplicit: true, Parameter.RefKind: RefKind.None } first, ..] }
            ? first.Value
            : null);

    // A loop, because a chain of thousands of calls is a tree as deep as that.
    private object? Chain(IInvocationOperation last)
    {
        var links = new Stack<IInvocationOperation>([last]);
        while (ReceiverOf(links.Peek()) is IInvocationOperation earlier)
        {
            links.Push(earlier);
        }

        var value = ReceiverOf(links.Peek()) is { } start && links.Peek().TargetMethod.MethodKind != MethodKind.LocalFunction ? Evaluate(start) : null;
        foreach (var link in links)
        {
            Step(link);
            value = Known(Invoke(link, value), link);
        }

        return value;
    }

    private object? Invoke(IInvocationOperation call, object? receiver)
    {
        var method = call.TargetMethod;
        var arguments = new Variable[method.Parameters.Length];
        foreach (var argument in call.Arguments)
        {
            arguments[argument.Parameter?.Ordinal ?? 0] = argument.Value == ReceiverOf(call) ? new Variable(receiver)
                : argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out ? VariableOf(argument.Value) ?? new Variable(null) { IsLost = true }
                : new Variable(Evaluate(argument.Value));
        }

        if (arguments.Contains(null))
        {
            return Perhaps(call);
        }

        if (Library.Owns(method) && Library.IsBuilder(call.Instance?.Type))
        {
            return CallBuilder(call, receiver as TrackedBuilder ?? Foreign(call.Instance!.Type!, doubt: 0), arguments);
        }

        if ((method.MethodKind == MethodKind.DelegateInvoke ? receiver as Closure : Close(method, call)) is { } helper)
        {
            if (method is { IsStatic: false, ContainingType.ExtensionParameter: not null })
            {
                helper.Variables[helper.Method.ContainingType.ExtensionParameter!] = new Variable(receiver);
            }

            return Call(call, helper, arguments);
        }

        var values = Array.ConvertAll(arguments, argument => argument.Value);
        Lose(arguments.Where((_, i) => method.Parameters[i].RefKind == RefKind.Ref));
        arguments.Where((_, i) => method.Parameters[i].RefKind == RefKind.Out).ToList().ForEach(argument => argument.Value = Unknown.Value);
        return (method, values) switch
        {
            ({ MethodKind: MethodKind.LocalFunction }, _) => Escaped(values, Perhaps(call)),
            ({ Name: nameof(ToString) }, [] or [string]) when call.Instance is { } instance && receiver is not null =>
                Primitives.Format(receiver, instance.Type, values.FirstOrDefault() as string) ?? (object)Unknown.Value,
            ({ Name: nameof(Enumerable.Range), ContainingType.Name: nameof(Enumerable) }, [int first, var count]) => Repeat(call, count, i => first + i),
            ({ Name: nameof(Enumerable.Repeat), ContainingType.Name: nameof(Enumerable) }, [var item, var count]) => Repeat(call, count, _ => item),
            _ => Run(method, call.Instance is null ? null : receiver, values),
        };
    }

    private Closure? Close(IOperation function) => function switch
    {
        IAnonymousFunctionOperation { Symbol.IsAsync: false } lambda => new Closure(lambda.Symbol, lambda.Body, new(variables, SymbolEqualityComparer.Default)),
        IMethodReferenceOperation reference when reference.Instance is null || reference.Method.MethodKind == MethodKind.LocalFunction =>
            Close(reference.Method, reference),
        _ => null,
    };

    private Closure? Close(IMethodSymbol method, IOperation use)
    {
        var isLocal = method.MethodKind == MethodKind.LocalFunction;
        return (isLocal || method.IsStatic || method.ContainingType.IsExtension) && !method.IsVirtual
            && !method.ReturnsByRef && !IsConditional(method) && bodies.Of(method, use) is { } body
            ? new Closure(Bodies.Definition(method), body, isLocal ? new(variables, SymbolEqualityComparer.Default) : NoVariables())
            : null;

        static bool IsConditional(IMethodSymbol method) => method.MethodKind == MethodKind.Ordinary && method.IsConditional;
    }

    private object? Call(IOperation call, Closure helper, Variable[] arguments)
    {
        if (calls >= MostCalls && isStrict)
        {
            throw Stop(Rules.DefineFails, call, $"nests calls more than {MostCalls} deep; end the recursion sooner, or {UseBuild}");
        }

        // Under an unknown condition nothing ends a recursion.
        if (!isStrict && (calls >= MostCalls || IsOutOfSteps || (doubt > 0 && callers.Contains(call))))
        {
            Lose(arguments);
            Escape(helper);
            return Unknown.Value;
        }

        var outer = (variables, callers, calls);
        variables = new(helper.Variables, SymbolEqualityComparer.Default);
        (callers, calls) = (call is IInvocationOperation invocation ? callers.Push(invocation) : callers, calls + 1);
        foreach (var parameter in helper.Method.Parameters)
        {
            variables[parameter] = arguments[parameter.Ordinal];
        }

        try
        {
            return Execute(helper.Body)?.Value is var result && helper.Method.ReturnsVoid ? null : result;
        }
        finally
        {
            (variables, callers, calls) = outer;
        }
    }

    /// <summary>Runs a method of the <see cref="Library"/> other than a builder's statements.</summary>
    private object? Run(IMethodSymbol method, object? receiver, object?[] arguments)
    {
        if (receiver is TrackedBuilder builder && Library.Owns(method))
        {
            return method.AssociatedSymbol?.Name == nameof(ProgramBuilder.Machine) && !builder.HasUnknownMachine ? builder.Builder.Machine : Unknown.Value;
        }

        var hasReceiver = method.IsStatic || method.MethodKind == MethodKind.Constructor || receiver is not (null or Unknown);
        if (!hasReceiver || Library.Find(method, receiver) is not { } real || Library.Marshal(real, arguments) is not { } marshalled
            || (arguments.Any(argument => argument is Unknown) && method.ReturnType.SpecialType != SpecialType.None))
        {
            return Escaped(receiver, arguments);
        }

        return real is ConstructorInfo constructor ? constructor.Invoke(marshalled) : real.Invoke(receiver, marshalled);
    }

    private object? Create(IObjectCreationOperation creation, IMethodSymbol constructor)
    {
        if (!Library.Owns(constructor))
        {
            return Opaque(creation);
        }

        var arguments = creation.Arguments.Select(argument => Evaluate(argument.Value)).ToArray();
        if (!Library.IsBuilder(creation.Type))
        {
            return Run(constructor, null, arguments);
        }

        var machine = arguments.FirstOrDefault() as string;
        return !isStrict && Library.CreateBuilder(creation.Type!, machine) is { } builder
            ? Track(new TrackedBuilder(builder, doubt) { HasUnknownMachine = machine is null })
            : Unknown.Value;
    }

    /// <summary>A builder that comes from elsewhere, if the type is a builder's.</summary>
    private TrackedBuilder? Foreign(ITypeSymbol type, int doubt)
    {
        var foreign = Library.IsBuilder(type) && Library.CreateBuilder(type, null) is { } builder
            ? Track(new TrackedBuilder(builder, doubt) { HasUnknownMachine = true })
            : null;
        Escape(foreign);
        return foreign;
    }

    private TrackedBuilder Track(TrackedBuilder builder)
    {
        builders.Add(builder);
        steps += IsOutOfSteps ? 0 : BuilderCost;
        return builder;
    }

    private object CallBuilder(IInvocationOperation call, TrackedBuilder? target, Variable[] arguments)
    {
        var method = call.TargetMethod;
        var isCertain = target?.Doubt >= doubt;
        if (target is null || !Library.IsBuilder(method.ReturnType))
        {
            if (method.Name == nameof(ProgramBuilder.Build) && isCertain)
            {
                target!.Builds.Add(target.Recording.Calls.Count);
            }

            return Unknown.Value;
        }

        if (target.HasEscaped && !(call.Instance is IInvocationOperation link && Library.Owns(link.TargetMethod)))
        {
            target.Recording.AddGap();
        }

        Step(call, StatementCost);
        if (!realMethods.TryGetValue(call, out var real))
        {
            realMethods[call] = real = Library.Find(method, target.Builder);
        }

        var values = real is null || !isCertain ? null : Library.Marshal(real, Array.ConvertAll(arguments, argument => argument.Value));
        if (values is null || !TryInvoke(call, target, real!, values))
        {
            Cannot(call);
            target.Recording.AddGap();
            values = null;
        }

        foreach (var parameter in method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out))
        {
            arguments[parameter.Ordinal].Value = values?[parameter.Ordinal] ?? Unknown.Value;
        }

        return target;
    }

    private bool TryInvoke(IInvocationOperation call, TrackedBuilder target, MethodBase method, object?[] values)
    {
        var path = callers;
        var declared = call.TargetMethod.Parameters.TakeWhile(parameter => parameter.Type.Name != nameof(NoMoreOperands)).Count();
        target.Recording.Locate = operands => new InvocationSite(
            call, path, operands.Length <= declared
                && operands.Select((operand, i) => operand is object[] || values[i] is null || operand.Equals(values[i])).All(same => same));
        try
        {
            method.Invoke(target.Builder, values);
            return true;
        }
        catch (TargetInvocationException failure)
        {
            Throws(call, failure.InnerException.Message);
            return false;
        }
    }
}

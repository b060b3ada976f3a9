using System.Linq.Expressions;
using System.Reflection;
using AsmDsl.Isa;
using AsmDsl.Runtime;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

// Machines: making them, and the members that a claim may use.
internal sealed partial class ClaimTranslator
{
    private readonly List<SymbolicMachine> machines = [];
    private readonly Dictionary<Simulator, SymbolicMachine> captured = new(ReferenceEqualityComparer.Instance);

    private static Machine? KindOfMachine(Expression node) =>
        node is NewExpression or ConstantExpression && ConstantFolder.IsMachine(node) && !ConstantFolder.IsOpen(node)
            ? (ConstantFolder.Evaluate(node) as Simulator)?.Processor.Machine
            : null;

    /// <summary>
    /// The signature of a generated routine method, or null for any other. Only generated code has a <see cref="RoutineCall"/> of its own.
    /// </summary>
    private static RoutineSignature? SignatureOf(MethodInfo method, Simulator simulator)
    {
        var hasRoutineCall = method.GetMethodBody()?.LocalVariables.Any(local => local.LocalType == typeof(RoutineCall)) == true;
        if (method.IsVirtual || !hasRoutineCall)
        {
            return null;
        }

        var arguments = method.GetParameters().Select(parameter => Expression.Default(parameter.ParameterType));
        var call = Expression.Call(Expression.Constant(simulator), method, arguments);
        return simulator.Intercept(Expression.Lambda<Action>(call).Compile());
    }

    private SymbolicMachine Capture(Simulator original) =>
        captured.GetValueOrDefault(original) ?? (captured[original] = Adopt(new CapturedMachine(original).Copy()));

    private SymbolicMachine Adopt(Simulator simulator)
    {
        machines.Add(new SymbolicMachine(simulator, context));
        return machines[^1];
    }

    private SymbolicMachine? Create(Expression node)
    {
        // Whatever involves no input and no other machine can simply be run.
        var ownMentions = node is MemberInitExpression ? 2 : 1;
        if (!ConstantFolder.IsOpen(node) && ConstantFolder.Parts(node).Count(ConstantFolder.IsMachine) == ownMentions)
        {
            return Adopt((Simulator)ConstantFolder.Evaluate(node)!);
        }

        if (node is not MemberInitExpression initializer || Create(initializer.NewExpression) is not { } machine)
        {
            return null;
        }

        foreach (var binding in initializer.Bindings)
        {
            if (binding is not MemberAssignment assignment || binding.Member.GetCustomAttribute<DataAtAttribute>() is not { } data)
            {
                throw new UndecidedException(
                    $"a solver cannot follow the setting of {binding.Member.Name}, which is not a number in the program's data");
            }

            var value = NumberOf(assignment.Expression);
            AccessTo(machine).Write((ulong)data.Address, assignment.Expression.Type, value);
        }

        return machine;
    }

    private MachineAccess AccessTo(SymbolicMachine machine) => new(machine, context, guard);

    private object? MachineMember(MemberInfo member, object owner) => (owner, member.Name) switch
    {
        (SymbolicMachine machine, _) when member is PropertyInfo property && member.GetCustomAttribute<DataAtAttribute>() is { } data =>
            ReadData(machine, property.PropertyType, data),
        (SymbolicMachine, _) when member.DeclaringType != typeof(Simulator) => null,
        (SymbolicMachine machine, nameof(Simulator.Steps)) => new Number(machine.Steps.Count.Resize(64), NumberType.Long),
        (SymbolicMachine machine, nameof(Simulator.Output)) =>
            Ascii(new SymbolicText([.. machine.Paths.Select(path => (path.Condition.Formula, path.Output))])),
        (SymbolicRun run, nameof(RunResult.Output)) => Ascii(run.Output),
        (SymbolicRun run, nameof(RunResult.Steps)) => run.Steps,
        (SymbolicRun run, nameof(RunResult.ExitCode)) => run.ExitCode,
        (DataArray array, nameof(DataView<>.Length) or nameof(DataView<>.Count)) => Lift(array.Length),
        _ => null,
    };

    private object? ReadData(SymbolicMachine machine, Type type, DataAtAttribute data)
    {
        if (type.IsGenericType)
        {
            return new DataArray(machine, type.GenericTypeArguments[0], (ulong)data.Address, data.Length);
        }

        return NumberType.Of(type) is null ? null : AccessTo(machine).Read((ulong)data.Address, type);
    }

    private object? MachineMethod(MethodCallExpression call, object receiver)
    {
        var method = call.Method;
        if (receiver is DataArray array && method.Name == "get_Item" && NumberType.Of(array.Element) is not null)
        {
            var index = NumberOf(call.Arguments[0]);
            return Element(AccessTo(array.Machine).Read(array.Address, array.Element, array.Length), index);
        }

        if (receiver is not SymbolicMachine machine)
        {
            return null;
        }

        if (method.DeclaringType != typeof(Simulator))
        {
            return SignatureOf(method, machine.Simulator) is { } signature ? CallRoutine(machine, signature, call.Arguments) : null;
        }

        switch (method.Name, call.Arguments)
        {
            case (nameof(Simulator.Run), [var input]):
                return Evaluate(input) is SymbolicText text ? AccessTo(machine).Run(Ascii(text)) : null;
            case (nameof(Simulator.GetRegister), [ConstantExpression { Value: string name }]) when NumberType.Of(call.Type) is not null:
                return AccessTo(machine).Read(RegisterNames.Require(machine.Processor.Machine, name), call.Type);
            case (nameof(Simulator.Call), [ConstantExpression { Value: string label }, NewArrayExpression boxed])
                when boxed.NodeType == ExpressionType.NewArrayInit:
                var arguments = boxed.Expressions.Select(Unboxed).ToList();
                RoutineValue[] types = [.. arguments.Select(argument => new RoutineValue(argument.Type))];
                var named = new RoutineSignature(label, machine.Simulator.AddressOf(label), new RoutineValue(call.Type), types);
                return CallRoutine(machine, named, arguments);
            default:
                return null;
        }
    }

    private Number? CallRoutine(SymbolicMachine machine, RoutineSignature signature, IReadOnlyList<Expression> arguments)
    {
        if (signature.Result is not { } result || NumberType.Of(result.Type) is null)
        {
            return null;
        }

        SymbolicArgument[] values = [.. arguments.Select(node => Evaluate(ConstantFolder.ArrayBehind(node) ?? node) switch
        {
            Number number when node.Type.IsValueType => new SymbolicArgument([number]),
            SymbolicArray { IsOfNumbers: true } array => new SymbolicArgument([.. array.Items.Cast<Number>()], array.Element),
            SymbolicText { Cases: [var (_, pieces)] } text when !pieces.Exists(piece => piece.IsNumeral) =>
                new SymbolicArgument([.. Ascii(text).Cases[0].Pieces.Select(piece => piece.Value), (Number)Lift('\0')!], typeof(byte)),
            _ => throw Refuse(node),
        })];
        return AccessTo(machine).Call(signature, values);
    }

    private sealed record DataArray(SymbolicMachine Machine, Type Element, ulong Address, int Length);
}

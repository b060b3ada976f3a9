using System.Linq.Expressions;
using System.Reflection;
using AsmDsl.Isa;
using AsmDsl.Runtime;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.State;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

// Machines: making them, and the members that a claim may use.
internal sealed partial class ClaimTranslator
{
    private readonly Dictionary<Simulator, SymbolicMachine> machines = new(ReferenceEqualityComparer.Instance);

    private static Machine? KindOfMachine(Expression node) => node switch
    {
        ConstantExpression { Value: Simulator machine } => machine.Processor.Machine,
        NewExpression when Expressions.IsMachine(node) && !Expressions.IsOpen(node) && Footprint.Of(node).IsConstant => KindMadeBy(node),
        _ => null,
    };

    private static Machine? KindMadeBy(Expression creation)
    {
        try
        {
            return ((Simulator)Expressions.Evaluate(creation)!).Processor.Machine;
        }
        catch (Exception failure) when (!Trial.IsMisuse(failure))
        {
            return null;
        }
    }

    private SymbolicMachine Adopt(Simulator simulator)
    {
        if (!machines.TryGetValue(simulator, out var machine))
        {
            machine = new SymbolicMachine(simulator, context, isBody);
            machines[simulator] = machine;
            outdated.Add(simulator.Processor);
            relied.AddRange(machine.Parts);
        }

        return machine;
    }

    /// <summary>The machine that a captured view looks into, if the claim has come to that machine.</summary>
    private SymbolicMachine? OwnerOf(object view)
    {
        var graph = new ObjectGraph([view], GraphRules.Everything);
        return machines.Values.Where(machine => graph.Reaches(machine.Processor)).ToList() is [var only] ? only : null;
    }

    private object? LiftView(object view) => (OwnerOf(view), view) switch
    {
        (null, _) => null,
        (var machine, SimulatorMemory) => new DataMemory(machine),
        var (machine, _) => new DataArray(
            machine,
            view.GetType().GenericTypeArguments[0],
            (ulong)(long)view.GetType().GetProperty(nameof(DataView<>.Address))!.GetValue(view)!,
            (int)view.GetType().GetProperty(nameof(DataView<>.Length))!.GetValue(view)!),
    };

    private SymbolicMachine Initialize(MemberInitExpression initializer)
    {
        var machine = (SymbolicMachine)Evaluate(initializer.NewExpression);
        foreach (var binding in initializer.Bindings)
        {
            if (binding is not MemberAssignment assignment || GeneratedMembers.DataOf(binding.Member) is not { } data)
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
        (SymbolicMachine machine, _) when GeneratedMembers.DataOf(member) is { } data =>
            ReadData(machine, ((PropertyInfo)member).PropertyType, data),
        (SymbolicMachine, _) when member.DeclaringType != typeof(Simulator) => null,
        (SymbolicMachine machine, nameof(Simulator.Steps)) =>
            new Number(machine.Steps.Count.Resize(64) + terms.Constant(machine.Simulator.Steps, 64), NumberType.Long),
        (SymbolicMachine machine, nameof(Simulator.LastSteps)) => new Number(machine.LastSteps, NumberType.Long),
        (SymbolicMachine machine, nameof(Simulator.Memory)) => new DataMemory(machine),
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

    private object? MachineMethod(MethodCallExpression call, object receiver) => (receiver, call.Method.Name, call.Arguments) switch
    {
        (SymbolicMachine machine, _, _) when call.Method.DeclaringType == typeof(Simulator) => SimulatorMethod(call, machine),
        (SymbolicMachine machine, _, _) when GeneratedMembers.RoutineOf(call.Method, machine.Simulator) is { } signature =>
            CallRoutine(machine, signature, call.Arguments),
        (DataArray array, "get_Item", [var index]) => NumberOf(index) is var position && AsSequence(array) is { } items
            ? Element(items.ToArray(), position, call.Type)
            : null,
        (DataArray array, nameof(DataView<>.ToArray), []) when AsSequence(array) is { } items =>
            new SymbolicArray(array.Element, items.ToArray()),
        (DataMemory memory, nameof(SimulatorMemory.Read), [var address]) => ReadMemory(memory.Machine, NumberOf(address), call.Type),
        _ => null,
    };

    private Number? ReadMemory(SymbolicMachine machine, Number address, Type type) =>
        address.Constant is { Sign: >= 0 } at && at <= machine.Processor.Machine.DataSpace.AddressMask && NumberType.Of(type) is not null
            ? AccessTo(machine).Read((ulong)at, type)
            : null;

    private object? SimulatorMethod(MethodCallExpression call, SymbolicMachine machine)
    {
        switch (call.Method.Name, call.Arguments)
        {
            case (nameof(Simulator.Run), [var input]) when Evaluate(input) is SymbolicText text:
                effects++;
                return AccessTo(machine).Run(Ascii(text));
            case (nameof(Simulator.GetRegister), [ConstantExpression { Value: string name }]) when NumberType.Of(call.Type) is not null:
                return AccessTo(machine).Read(RegisterNames.Require(machine.Processor.Machine, name), call.Type);
            case (nameof(Simulator.Call), [ConstantExpression { Value: string label }, NewArrayExpression boxed])
                when boxed.NodeType == ExpressionType.NewArrayInit:
                var arguments = boxed.Expressions.Select(Unboxed).ToList();
                RoutineValue[] types = [.. arguments.Select(argument => new RoutineValue(argument.Type))];
                RoutineValue? result = call.Type == typeof(void) ? null : new RoutineValue(call.Type);
                return CallRoutine(machine, new RoutineSignature(label, machine.Simulator.AddressOf(label), result, types), arguments);
            default:
                return null;
        }
    }

    private object? CallRoutine(SymbolicMachine machine, RoutineSignature signature, IReadOnlyList<Expression> arguments)
    {
        if (signature.Result is { } result && NumberType.Of(result.Type) is null)
        {
            return null;
        }

        // An array is read only once all the arguments have been evaluated, since a later one may write to it.
        object[] values = [.. arguments.Select(Evaluate)];
        SymbolicArgument[] passed =
            [.. values.Select((value, i) => ArgumentOf(value, signature.Parameters[i].Type) ?? throw Refuse(arguments[i]))];
        effects++;
        var returned = new Queue<Number>(AccessTo(machine).Call(signature, passed));
        foreach (var array in values.Where((_, i) => passed[i].IsCopiedBack).Cast<SymbolicArray>())
        {
            Overwrite(array, [.. array.Items.Select(old => Number.Select(guard, returned.Dequeue(), (Number)old))]);
        }

        return signature.Result is null ? Nothing : returned.Dequeue();
    }

    private SymbolicArgument? ArgumentOf(object value, Type type)
    {
        var element = type.IsByRefLike ? type.GenericTypeArguments[0] : type.GetElementType();
        var isCopiedBack = type.IsArray || type.Name == typeof(Span<>).Name;
        return value switch
        {
            Number number when type.IsValueType => new SymbolicArgument([number]),
            SymbolicArray array when array.Element == element && NumberType.Of(element) is not null =>
                new SymbolicArgument([.. array.Items.Cast<Number>()], element, isCopiedBack),
            SymbolicText text when type == typeof(string) && AsSequence(Ascii(text)) is { } characters =>
                new SymbolicArgument([.. characters.ToArray().Cast<Number>(), (Number)Lift('\0')!], typeof(byte)),
            _ => null,
        };
    }

    private sealed record DataArray(SymbolicMachine Machine, Type Element, ulong Address, int Length);

    private sealed record DataMemory(SymbolicMachine Machine);
}

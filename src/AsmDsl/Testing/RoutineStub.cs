using System.Reflection;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>A C# delegate that stands in for a routine, and how it has been called.</summary>
public sealed class RoutineStub : IStepObserver
{
    private readonly List<object?[]> calls = [];
    private readonly Simulator simulator;
    private readonly Delegate body;
    private readonly RoutineSignature signature;
    private readonly RoutineSignature.Binding binding;

    internal RoutineStub(Simulator simulator, string label, Delegate body, IReadOnlyList<string>? argumentRegisters, string? resultRegister)
    {
        this.simulator = simulator;
        this.body = body;
        var types = ParameterTypesOf(body);
        if (argumentRegisters is not null && argumentRegisters.Count != types.Count)
        {
            var message = $"The delegate takes {types.Count} arguments, but {argumentRegisters.Count} registers are named.";
            throw new ArgumentException(message, nameof(argumentRegisters));
        }

        var resultType = body.Method.ReturnType;
        if (types.Append(resultType).Any(type => type.IsArray || type.IsByRefLike) || resultType == typeof(string))
        {
            throw new NotSupportedException(
                "A stub cannot know an array's length or place a string. Take or give an address, and use Memory.");
        }

        RoutineValue? result = resultType == typeof(void) ? null : new RoutineValue(resultType, resultRegister);
        RoutineValue[] parameters = [.. types.Select((type, i) => new RoutineValue(type, argumentRegisters?[i]))];
        signature = new RoutineSignature(label, simulator.AddressOf(label), result, parameters);
        binding = signature.On(simulator.Processor.Machine);
    }

    /// <summary>The arguments of each call, as the delegate took them. The first 100,000 calls are kept.</summary>
    public IReadOnlyList<object?[]> Calls => calls;

    bool IStepObserver.GoesLast => true;

    internal long Address => signature.Address;

    /// <summary>Lets the real routine run again.</summary>
    public void Remove() => simulator.Processor.Unobserve(this);

    void IStepObserver.AddPlaces(ObservedPlaces places) => places.AddInstruction((ulong)Address);

    bool IStepObserver.NeedsSingleStep(Processor processor) => false;

    Verdict IStepObserver.BeforeStep(Processor processor)
    {
        if (processor.Pc != (ulong)signature.Address || processor.PendingTarget is not null)
        {
            return Verdict.Run;
        }

        var stack = processor.Machine.Convention.StackPointer is { } pointer ? processor[pointer] : 0;
        object?[] arguments =
            [.. binding.Arguments.Select((argument, i) => Read(processor, signature.Parameters[i].Type, argument, stack))];
        if (calls.Count < CallLog.MostCalls)
        {
            calls.Add(arguments);
        }

        var invoke = body.GetType().GetMethod(nameof(Action.Invoke))!;
        var result = invoke.Invoke(body, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);

        // The way back is found first, because the result may go in the same register.
        var returnAddress = processor.RunFragment(processor.Program.Memo(typeof(RoutineStub), BuildUnlink));
        binding.Result?.Write(processor, stack, Scalars.ToBits(processor, result, binding.Result.Shape.Width));
        processor.ReturnFromStub(returnAddress);
        return Verdict.Skip;
    }

    private static List<Type> ParameterTypesOf(Delegate body)
    {
        // A delegate over an extension method has already been given its first argument.
        var isBound = body.Method.IsStatic && body.Target is not null;
        return [.. body.Method.GetParameters().Skip(isBound ? 1 : 0).Select(parameter => parameter.ParameterType)];
    }

    /// <summary>The fragment that does what a return would, and gives the address to go back to.</summary>
    private static Op[] BuildUnlink(SharedProgram program, Type _) =>
        program.InstrumentFragment(IrBuilder.Build(e => Fragments.Return(e, program.Machine.Convention.Unlink(e))).Ops);

    private object? Read(Processor processor, Type type, Passing argument, ulong stack)
    {
        var bits = argument.Read(processor, stack);
        if (type == typeof(string))
        {
            return bits == 0 ? null : simulator.Memory.ReadString((long)(bits & processor.Machine.DataSpace.AddressMask));
        }

        return BoxedValues.Of(type).FromBits(processor, bits, argument.Shape.Width);
    }
}

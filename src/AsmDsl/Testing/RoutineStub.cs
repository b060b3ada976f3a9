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
        (this.simulator, this.body) = (simulator, body);

        // A delegate over an extension method has already been given its first argument.
        var types = body.Method.GetParameters().Skip(body.Method.IsStatic && body.Target is not null ? 1 : 0).Select(parameter => parameter.ParameterType).ToList();
        if (argumentRegisters is not null && argumentRegisters.Count != types.Count)
        {
            throw new ArgumentException($"The delegate takes {types.Count} arguments, but {argumentRegisters.Count} registers are named.", nameof(argumentRegisters));
        }

        if (types.Append(body.Method.ReturnType).Any(type => type.IsArray || type.IsByRefLike) || body.Method.ReturnType == typeof(string))
        {
            throw new NotSupportedException("A stub cannot know an array's length or place a string. Take or give an address, and use Memory.");
        }

        var result = body.Method.ReturnType == typeof(void) ? (RoutineValue?)null : new RoutineValue(body.Method.ReturnType, resultRegister);
        signature = new RoutineSignature(label, simulator.AddressOf(label), result, [.. types.Select((type, i) => new RoutineValue(type, argumentRegisters?[i]))]);
        binding = signature.On(simulator.Processor.Machine);
    }

    /// <summary>The arguments of each call, as the delegate took them. The first 100,000 calls are kept.</summary>
    public IReadOnlyList<object?[]> Calls => calls;

    bool IStepObserver.GoesLast => true;

    internal long Address => signature.Address;

    /// <summary>Lets the real routine run again.</summary>
    public void Remove() => simulator.Processor.Unobserve(this);

    Verdict IStepObserver.BeforeStep(Processor processor)
    {
        if (processor.Pc != (ulong)signature.Address || processor.PendingTarget is not null)
        {
            return Verdict.Run;
        }

        var stack = processor.Machine.Convention.StackPointer is { } pointer ? processor[pointer] : 0;
        object?[] arguments = [.. binding.Arguments.Select((argument, i) => Read(processor, signature.Parameters[i].Type, argument, stack))];
        calls.AddRange(calls.Count < CallLog.MostCalls ? [arguments] : []);
        var result = body.GetType().GetMethod(nameof(Action.Invoke))!.Invoke(body, BindingFlags.DoNotWrapExceptions, null, arguments, null);

        // The way back is found first, because the result may go in the same register.
        var back = processor.RunAside(processor.Program.Memo(typeof(RoutineStub), static (program, _) =>
            program.Instrument(IrBuilder.Build(e => Processor.GiveAside(e, program.Machine.Convention.Unlink(e))).Ops, null)));
        binding.Result?.Write(processor, stack, Scalars.ToBits(processor, result, binding.Result.Shape.Width));
        processor.ReturnFromStub(back);
        return Verdict.Skip;
    }

    private object? Read(Processor processor, Type type, Passing argument, ulong stack)
    {
        var bits = argument.Read(processor, stack);
        return type != typeof(string) ? BoxedValues.Of(type).FromBits(processor, bits, argument.Shape.Width)
            : bits == 0 ? null
            : simulator.Memory.ReadString((long)(bits & processor.Machine.DataSpace.AddressMask));
    }
}

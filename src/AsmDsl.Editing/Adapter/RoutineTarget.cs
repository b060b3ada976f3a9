using System.Text.Json;
using AsmDsl.Annotations;
using AsmDsl.Debugging;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Editing.Adapter;

/// <summary>The call that a launch request asks for.</summary>
/// <param name="Signature">The routine's <c>@routine</c>, or else what its arguments suggest.</param>
/// <param name="Launch">The call, for the engine.</param>
/// <param name="IsAnnotated">Whether it has a <c>@routine</c>. If not, nothing says whether it has a result.</param>
internal sealed record RoutineTarget(Signature Signature, RoutineLaunch Launch, bool IsAnnotated)
{
    /// <summary>Finds a routine by the name in its <c>@routine</c>, or by its label.</summary>
    public static RoutineTarget Find(Image image, ProgramAnnotations annotations, string name, List<JsonElement> arguments)
    {
        var overloads = annotations.Routines.Where(routine => routine.Signature.Name == name).ToList();
        var annotation = overloads.Find(routine => Takes(routine.Signature, arguments)) ?? overloads.FirstOrDefault();
        var label = annotation?.Label.Symbol ?? image.FindSymbol(name);
        if (label?.Space != image.Machine.CodeSpace)
        {
            var known = annotations.Routines.Select(routine => routine.Signature.Name).Concat(image.Symbols.Select(symbol => symbol.Name));
            throw new DebuggerException($"the program has no routine '{name}'{Spelling.Suggest(name, known)}");
        }

        annotation ??= annotations.Routines.FirstOrDefault(routine => routine.Label.Symbol?.Value == label.Value);
        var signature = annotation?.Signature ?? new Signature(name, [.. arguments.Select(JsonValues.Guess)], Result: null);
        var parameters = signature.Parameters;
        if (parameters.Count != arguments.Count)
        {
            var list = string.Join(", ", parameters.Select(parameter => $"{parameter.Type} {parameter.Name}"));
            throw new DebuggerException($"{signature.Name} takes ({list}), but \"arguments\" has {arguments.Count}");
        }

        RoutineValue? result = signature.Result is null ? null : ValueOf(signature.Result);
        var called = new RoutineSignature(signature.Name, label.Value, result, [.. parameters.Select(ValueOf)]);
        var launch = new RoutineLaunch(called, [.. arguments.Zip(parameters, JsonValues.Convert)]);
        return new RoutineTarget(signature, launch, IsAnnotated: annotation is not null);
    }

    /// <summary>The arrays that were passed, where they are in the machine.</summary>
    public IEnumerable<DataItem> Arrays(Debugger debugger)
    {
        var machine = debugger.Processor.Machine;
        foreach (var (index, parameter) in Signature.Parameters.Index())
        {
            if (Launch.Arguments[index] is Array array && debugger.Call is { } call)
            {
                var scalar = parameter.Type.Scalar;
                var address = (ulong)call.Addresses[index];
                var shape = Scalars.ShapeOn(machine, scalar);
                yield return new DataItem(parameter.Name, machine.DataSpace, address, scalar, shape, array.Length);
            }
        }
    }

    /// <summary>Says what the routine has returned, and what it has left in its arrays.</summary>
    public string DescribeReturn(Debugger debugger)
    {
        var arrays = Arrays(debugger).Select(array => $"  {array.Name} = {array.Format(debugger.Processor)}\n");
        return $"{Signature.Name} returned{DescribeResult(debugger.Call!)}\n{string.Concat(arrays)}";
    }

    private static bool Takes(Signature signature, List<JsonElement> arguments)
    {
        try
        {
            var converted = arguments.Zip(signature.Parameters, JsonValues.Convert).ToList();
            return converted.Count == arguments.Count && converted.Count == signature.Parameters.Count;
        }
        catch (DebuggerException)
        {
            return false;
        }
    }

    private static RoutineValue ValueOf(SignatureValue value) => new(
        value.Type.PassedAs switch
        {
            PassedAs.Value => value.Type.Scalar.Type,
            PassedAs.String => typeof(string),
            _ => value.Type.Scalar.Type.MakeArrayType(),
        },
        value.Register);

    private string DescribeResult(EnteredCall call)
    {
        var processor = call.Simulator.Processor;
        var machine = processor.Machine;
        if (call.Binding.Result is not { } result)
        {
            var usual = IsAnnotated ? null : machine.Convention.Plan([], DataTypes.AddressOn(machine))?.Result;
            return usual is [{ Register: { } register }] ? $", with {RegisterState.Read(processor, register)}" : string.Empty;
        }

        var bits = result.Read(processor, call.Stack);
        var type = Signature.Result!.Type;
        if (type.PassedAs == PassedAs.String)
        {
            var address = bits & machine.DataSpace.AddressMask;
            var cell = new ValueShape(machine.DataSpace.CellBits);
            var text = new DataItem("result", machine.DataSpace, address, type.Scalar, cell, int.MaxValue);
            return " " + (address == 0 ? "\"\"" : text.Format(processor));
        }

        if (type.Scalar.Type == typeof(bool))
        {
            return bits != 0 ? " true" : " false";
        }

        return " " + ValueFormatter.Format(processor, bits & Bits.Mask(result.Shape.Width), type.Scalar, result.Shape);
    }
}

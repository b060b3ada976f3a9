using System.ComponentModel;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Simulation;

namespace AsmDsl.Runtime;

/// <summary>Where a routine is and what it takes and gives. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RoutineSignature
{
    private Binding? binding;

    /// <summary>Describes a routine.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="address">Its first instruction.</param>
    /// <param name="result">Its result, or null for none.</param>
    /// <param name="parameters">Its parameters.</param>
    public RoutineSignature(string name, long address, RoutineValue? result, params RoutineValue[] parameters)
    {
        Name = name;
        Address = address;
        Result = result;
        Parameters = parameters;
    }

    internal string Name { get; }

    internal long Address { get; }

    internal RoutineValue? Result { get; }

    internal RoutineValue[] Parameters { get; }

    /// <summary>Where a machine passes the values.</summary>
    internal Binding On(Machine machine)
    {
        // Threads share a signature, so the field is read once.
        var known = binding;
        if (known?.Machine != machine)
        {
            known = Bind(machine);
            binding = known;
        }

        return known;
    }

    private static ValueShape ShapeOf(Machine machine, RoutineValue value)
    {
        var isAddress = value.Type == typeof(string) || value.Type.IsArray || value.Type.IsByRefLike;
        var shape = isAddress ? DataTypes.AddressOn(machine) : Scalars.ShapeOn(machine, Scalars.TypeOf(value.Type));
        if (value.Register is { } name)
        {
            return shape with { Width = Math.Min(shape.Width, RegisterNames.Require(machine, name).Width) };
        }

        return shape;
    }

    private static Place[]? NamedPlace(Machine machine, string? register) =>
        register is null ? null : [Place.In(RegisterNames.Require(machine, register))];

    private Binding Bind(Machine machine)
    {
        var shapes = Array.ConvertAll(Parameters, parameter => ShapeOf(machine, parameter));
        ValueShape? resultShape = Result is { } value ? ShapeOf(machine, value) : null;

        // The convention places only the values that name no register.
        ValueShape[] unnamed = [.. shapes.Where((_, i) => Parameters[i].Register is null)];
        var plan = Plan(machine, unnamed, Result?.Register is null ? resultShape : null);
        var arguments = new Passing[shapes.Length];
        var planned = 0;
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = new Passing(shapes[i], NamedPlace(machine, Parameters[i].Register) ?? plan.Arguments[planned++]);
        }

        var result = resultShape is { } shape ? new Passing(shape, NamedPlace(machine, Result?.Register) ?? plan.Result) : null;
        return new Binding(machine, arguments, result, plan.StackAdjustment);
    }

    private CallPlan Plan(Machine machine, ValueShape[] arguments, ValueShape? result)
    {
        if (machine.Convention.Plan(arguments, result) is { } plan)
        {
            return plan;
        }

        if (arguments.Length == 0 && result is null)
        {
            return new CallPlan([], []);
        }

        throw new NotSupportedException($"{machine.Id} has no convention for the arguments and result of {Name}. "
            + "Name their registers in its signature, or use SetRegister and GetRegister.");
    }

    /// <summary>A signature as one machine passes it.</summary>
    internal sealed record Binding(Machine Machine, Passing[] Arguments, Passing? Result, int StackAdjustment);
}

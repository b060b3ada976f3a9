using System.ComponentModel;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Simulation;

namespace AsmDsl.Runtime;

/// <summary>An argument or result of a routine. For generated code.</summary>
/// <param name="type">Its C# type.</param>
/// <param name="register">The register that it travels in, or null to follow the machine's convention.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct RoutineValue(Type type, string? register = null)
{
    internal Type Type => type;

    internal string? Register => register;
}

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
    internal Binding On(Machine machine) => binding is { } known && known.Machine == machine ? known : binding = Bind(machine);

    private static ValueShape ShapeOf(Machine machine, RoutineValue value)
    {
        var isAddress = value.Type == typeof(string) || value.Type.IsArray || value.Type.IsByRefLike;
        var shape = isAddress ? DataTypes.AddressOn(machine) : Scalars.ShapeOn(machine, Scalars.TypeOf(value.Type));
        return value.Register is { } name ? shape with { Width = Math.Min(shape.Width, RegisterNames.Require(machine, name).Width) } : shape;
    }

    private Binding Bind(Machine machine)
    {
        var shapes = Array.ConvertAll(Parameters, parameter => ShapeOf(machine, parameter));
        var resultShape = Result is { } result ? ShapeOf(machine, result) : (ValueShape?)null;
        ValueShape[] unnamed = [.. shapes.Where((_, i) => Parameters[i].Register is null)];
        var unnamedResult = Result?.Register is null ? resultShape : null;
        var plan = machine.Convention.Plan(unnamed, unnamedResult) ?? (unnamed.Length == 0 && unnamedResult is null
            ? new CallPlan([], [])
            : throw new NotSupportedException(
                $"{machine.Id} has no convention for the arguments and result of {Name}. Name their registers in its signature, or use SetRegister and GetRegister."));
        var next = 0;
        var arguments = Parameters.Select((parameter, i) => new Passing(shapes[i], Named(parameter.Register) ?? plan.Arguments[next++]));
        return new Binding(machine, [.. arguments], resultShape is { } shape ? new Passing(shape, Named(Result?.Register) ?? plan.Result) : null, plan.StackAdjustment);

        Place[]? Named(string? register) => register is null ? null : [Place.In(RegisterNames.Require(machine, register))];
    }

    /// <summary>A signature as one machine passes it.</summary>
    internal sealed record Binding(Machine Machine, Passing[] Arguments, Passing? Result, int StackAdjustment);
}

using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>A function of the built-in library.</summary>
/// <param name="Name">Its name in C.</param>
/// <param name="Parameters">The arguments that it always takes.</param>
/// <param name="Result">Its result, or null for none.</param>
/// <param name="Run">Takes its arguments from the call, and gives the bits of its result.</param>
internal sealed record CFunction(string Name, ValueShape[] Parameters, ValueShape? Result, Func<CCall, long> Run)
{
    /// <summary>A function whose arguments and result are each one word: an <c>int</c>, a <c>long</c> or a pointer.</summary>
    public CFunction(string name, int words, Func<CCall, long> run)
        : this(name, Repeat(CTypes.Word, words), CTypes.Word, run)
    {
    }

    /// <summary>Whether it takes or gives a FILE.</summary>
    public bool UsesFiles { get; init; }

    /// <summary>The source of the data that it keeps in the program's memory, linked once however many functions name it.</summary>
    public string? Storage { get; init; }

    public bool EndsProgram { get; init; }

    public static CFunction Void(string name, int words, Action<CCall> run)
    {
        return new CFunction(name, words, RunForNothing) { Result = null };

        long RunForNothing(CCall call)
        {
            run(call);
            return 0;
        }
    }

    public static CFunction NoReturn(string name, int words, Action<CCall> run) => Void(name, words, run) with { EndsProgram = true };

    /// <summary>A function from doubles to a double.</summary>
    public static CFunction Real(string name, int doubles, Func<CCall, double> run) =>
        new(name, Repeat(CTypes.Double, doubles), CTypes.Double, call => BitConverter.DoubleToInt64Bits(run(call)));

    /// <summary>The function as one step of a machine, which must be where the call has just arrived.</summary>
    public Service ServiceFor(CConvention convention)
    {
        var plan = convention.Plan(Parameters, Result);
        return new Service(Name, state =>
        {
            var bits = Call(state, convention);
            if (Result is { } shape)
            {
                convention.WriteResult(state, shape, (ulong)bits);
            }
        })
        {
            Reads = [.. plan.Arguments.SelectMany(RegistersOf)],
            Writes = RegistersOf(plan.Result),
            Halts = EndsProgram ? Halting.Always : Halting.Never,
        };
    }

    // These two are loops because LINQ over a struct is compiled at run time, which would slow the start of every C program.
    private static ValueShape[] Repeat(ValueShape shape, int count)
    {
        var shapes = new ValueShape[count];
        for (var i = 0; i < count; i++)
        {
            shapes[i] = shape;
        }

        return shapes;
    }

    private static Register[] RegistersOf(Place[] places)
    {
        var registers = new List<Register>();
        foreach (var place in places)
        {
            if (place.Register is { } register)
            {
                registers.Add(register);
            }
        }

        return [.. registers];
    }

    private long Call(IMachineState state, CConvention convention)
    {
        try
        {
            return Run(new CCall(state, convention));
        }
        catch (MachineFault fault)
        {
            throw new MachineFault(fault.Kind, $"in {Name}: {fault.Message}")
            {
                Address = fault.Address,
                Access = fault.Access,
                Cause = fault.Cause,
            };
        }
    }
}

using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>What a C function gives back.</summary>
internal enum CResult
{
    Word,
    Nothing,
    TwoWords,
    Single,
    Double,

    /// <summary>It ends the program.</summary>
    Never,
}

/// <summary>A function of the built-in library.</summary>
/// <param name="Name">Its name in C.</param>
/// <param name="Words">The words of arguments that it always takes.</param>
/// <param name="Run">Takes its arguments from the call, and gives the bits of its result.</param>
/// <param name="Result">What that result is.</param>
internal sealed record CFunction(string Name, int Words, Func<CCall, long> Run, CResult Result = CResult.Word)
{
    /// <summary>Whether it takes or gives a FILE.</summary>
    public bool UsesFiles { get; init; }

    public static CFunction Void(string name, int words, Action<CCall> run, CResult result = CResult.Nothing) => new(name, words, call =>
    {
        run(call);
        return 0;
    }, result);

    public static CFunction Real(string name, int words, Func<CCall, double> run) =>
        new(name, words, call => BitConverter.DoubleToInt64Bits(run(call)), CResult.Double);

    public Service ServiceOn(SparcCpu cpu)
    {
        Register[] results = Result switch
        {
            CResult.Word => [cpu.O0],
            CResult.TwoWords => [cpu.O0, cpu.R[9]],
            CResult.Single => [cpu.Fpu.F[0]],
            CResult.Double => [cpu.Fpu.F[0], cpu.Fpu.F[1]],
            _ => [],
        };
        return new Service(Name, state =>
        {
            var bits = (ulong)Call(state, cpu);
            for (var i = results.Length - 1; i >= 0; i--, bits >>= 32)
            {
                state[results[i]] = (uint)bits;
            }
        })
        { Reads = [.. cpu.R.Skip(8).Take(Words)], Writes = results, Halts = Result == CResult.Never ? Halting.Always : Halting.Never };
    }

    private long Call(IMachineState state, SparcCpu cpu)
    {
        try
        {
            return Run(new CCall(state, cpu));
        }
        catch (MachineFault fault)
        {
            throw new MachineFault(fault.Kind, $"in {Name}: {fault.Message}") { Address = fault.Address, Access = fault.Access, Cause = fault.Cause };
        }
    }
}

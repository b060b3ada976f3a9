using AsmDsl.Simulation;

namespace AsmDsl.Tests.Support;

/// <summary>Runs source on the simulator.</summary>
internal static class Running
{
    /// <summary>The two ways in which everything must give the same result.</summary>
    public static Tiering[] Tiers => [Tiering.InterpretOnly, Tiering.CompileAtOnce];

    /// <summary>A fresh machine with some sources loaded. Its <see cref="Simulator.Processor"/> has the raw state.</summary>
    public static Simulator Load(string machine, string source, RunOptions? options = null) => Assembled.From(machine, source).Load(options);

    public static Simulator Load(this Assembled program, RunOptions? options = null) => new(new ProgramImage(program.Image), options);

    /// <summary>Runs a whole program in both tiers, checks that they agree, and returns the result.</summary>
    public static RunResult Run(string machine, string source, string input = "", RunOptions? options = null) => Assembled.From(machine, source).Run(input, options);

    public static RunResult Run(this Assembled program, string input = "", RunOptions? options = null)
    {
        var results = Array.ConvertAll(Tiers, tier => program.Load((options ?? new RunOptions()) with { Tiering = tier }).Run(input));
        Assert.Equivalent(results[0], results[1], strict: true);
        return results[0];
    }

    /// <summary>Runs a whole program that must fault in the same way in both tiers, and returns the fault.</summary>
    public static MachineFaultException Fault(string machine, string source, string input = "", RunOptions? options = null)
    {
        var program = Assembled.From(machine, source);
        var faults = Array.ConvertAll(Tiers, tier => Assert.Throws<MachineFaultException>(() => program.Load((options ?? new RunOptions()) with { Tiering = tier }).Run(input)));
        Assert.Equal((faults[0].Kind, faults[0].Address), (faults[1].Kind, faults[1].Address));
        return faults[0];
    }
}

using BenchmarkDotNet.Attributes;

namespace AsmDsl.Benchmarks;

/// <summary>The time of one step in the Wi11's hot loop, on the built-in machine and on the same machine as a description.</summary>
[WarmupCount(1)]
[IterationCount(5)]
[InvocationCount(1, 1)]
public class DescribedWi11
{
    private ProgramImage? builtIn;
    private ProgramImage? described;

    [GlobalSetup]
    public void Assemble()
    {
        var source = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Programs", "wi11.asm"));
        var description = MachineDescription.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "wi11.machine")));
        builtIn = Assembler.Assemble("wi11", source).GetImageOrThrow();
        described = Assembler.Assemble(description, source).GetImageOrThrow();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = HotLoops.Steps)]
    public void BuiltIn() => HotLoops.Run(builtIn!, new RunOptions());

    [Benchmark(OperationsPerInvoke = HotLoops.Steps)]
    public void Described() => HotLoops.Run(described!, new RunOptions());
}

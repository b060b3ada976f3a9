using BenchmarkDotNet.Attributes;

namespace AsmDsl.Benchmarks;

/// <summary>The time of one step in each machine's hot loop: plain, checked, and with coverage.</summary>
[WarmupCount(1)]
[IterationCount(3)]
[InvocationCount(1, 1)]
public class HotLoops
{
    internal const int Steps = 100_000_000;

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Programs");

    private ProgramImage? image;

    public static IEnumerable<string> Machines => Directory.GetFiles(Folder).Select(path => Path.GetFileNameWithoutExtension(path)).Order();

    [ParamsSource(nameof(Machines))]
    public string Machine { get; set; } = "sparc";

    [GlobalSetup]
    public void Assemble() => image = Assembler.Assemble(Machine, File.ReadAllText(Path.Combine(Folder, Machine + ".asm"))).Image;

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps)]
    public void Plain() => Run(image!, new RunOptions());

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Checked() => Run(image!, new RunOptions { Checked = true });

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Counted() => Run(image!, new RunOptions { Coverage = new CodeCoverage() });

    /// <summary>Every program is longer than the limit, so that each takes the same number of steps.</summary>
    internal static void Run(ProgramImage image, RunOptions options)
    {
        try
        {
            new Simulator(image, options with { StepLimit = Steps }).Run();
        }
        catch (MachineFaultException fault) when (fault.Kind == FaultKind.StepLimit)
        {
            return;
        }

        throw new InvalidOperationException($"{image.Machine}'s program ends in under {Steps} steps.");
    }
}

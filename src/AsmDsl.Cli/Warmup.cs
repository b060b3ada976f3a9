using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Simulation;

namespace AsmDsl.Cli;

/// <summary>
/// Most of a short run goes to loading types and code. This has another core load what comes later, the assembler, linker and simulator,
/// while the first is still reading the source and building its machine. Nothing depends on its finishing.
/// Without it a short run takes about 20% longer.
/// </summary>
internal static class Warmup
{
    public static void Start(string[] arguments)
    {
        if (arguments is ["run", ..] && Environment.ProcessorCount > 1)
        {
            // A run that sets its own limit is likely to be long, and so to need the compiler.
            var isLong = Array.IndexOf(arguments, "--max-steps") >= 0;
            new Thread(() => Rehearse(isLong)) { IsBackground = true }.UnsafeStart();
        }
    }

    /// <summary>Assembles and runs one instruction, on the machine that is quickest to build.</summary>
    /// <param name="compiles">Whether a short loop is then compiled too.</param>
    public static RunResult Rehearse(bool compiles = false)
    {
        var result = Run("start: JGTZ start ; not taken", RunOptions.Default);
        const string Loop = "LOAD =2\nagain: STORE 1\nLOAD 1\nSUB =1\nJGTZ again";
        return compiles ? Run(Loop, RunOptions.Default with { Tiering = Tiering.CompileAtOnce }) : result;
    }

    private static RunResult Run(string source, RunOptions options)
    {
        AssemblySource[] sources = [AssemblySource.FromText("rehearsal", source)];
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var program = Assembler.Link(MachineCatalogue.Find("ram")!, sources, [], new LinkOptions(), diagnostics);
        return new Simulator(new ProgramImage(program.Image), options).Run();
    }
}

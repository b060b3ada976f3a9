using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;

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
            new Thread(() => Rehearse()) { IsBackground = true }.UnsafeStart();
        }
    }

    /// <summary>Assembles and runs one instruction, on the machine that is quickest to build.</summary>
    public static RunResult Rehearse()
    {
        AssemblySource[] sources = [AssemblySource.FromText("rehearsal", "start: JGTZ start ; not taken")];
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var program = Assembler.Link(MachineCatalogue.Find("ram")!, sources, [], new LinkOptions(), diagnostics);
        return new Simulator(new ProgramImage(program.Image)).Run();
    }
}

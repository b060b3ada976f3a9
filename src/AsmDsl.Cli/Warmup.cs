using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;

namespace AsmDsl.Cli;

/// <summary>
/// Most of a short run goes to loading types and code. This has another core load what comes later, the machine and then the linker and
/// simulator, while the first is still reading the command line and the source. Nothing depends on its finishing.
/// </summary>
internal static class Warmup
{
    public static void Start(string[] arguments)
    {
        var option = Array.FindIndex(arguments, word => word is "-m" or "--machine");
        if (option > 0 && option + 1 < arguments.Length && Environment.ProcessorCount > 1)
        {
            new Thread(() => Rehearse(arguments[option + 1], runs: arguments[0] == "run")) { IsBackground = true }.UnsafeStart();
        }
    }

    public static void Rehearse(string id, bool runs)
    {
        if (MachineCatalogue.Find(id) is not { } machine)
        {
            return;
        }

        var image = Linker.Link(machine, [], new DiagnosticBag()).Image;
        if (runs)
        {
            _ = new Simulator(new ProgramImage(image));
        }
    }
}

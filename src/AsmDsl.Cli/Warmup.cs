using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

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
        if (option > 0 && option + 1 < arguments.Length)
        {
            Start(arguments[option + 1], runs: arguments[0] == "run");
        }
    }

    public static void Start(string id, bool runs)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Rehearse(id, runs)) { IsBackground = true }.UnsafeStart();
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
            var processor = new Simulator(new ProgramImage(image)).Processor;
            processor.RunAside(IrBuilder.Build(e => machine.Convention.Link(e, 0)).Ops);
            var form = machine.Instructions.Executable[0];
            if (new Decoder(machine.Instructions, address => address == 0 ? form.FirstUnitValue : 0).Decode(0) is { } decoded)
            {
                _ = new Instruction(decoded, decoded.Lift().Ops, [], null);
            }
        }
    }
}

using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Unbounded;

namespace AsmDsl.Machines.Ram;

/// <summary>The state of one running RAM that its instructions cannot see.</summary>
internal sealed class RamEnvironment(RamCpu cpu, RamInstructions table) : MachineEnvironment
{
    public static MachineSetting Cost { get; } =
        new("cost", 0, 0, 1, "1 to report the logarithmic cost and the registers used, at the price of a slower run");

    public FarCells Far { get; } = new();

    /// <summary>The costs so far, if they were asked for.</summary>
    public RamMeter? Meter { get; private set; }

    public static RamEnvironment Of(IMachineState machine) => (RamEnvironment)machine.Environment;

    public override void Start(IMachineState machine) => machine[cpu.Caller] = 0;

    public override Action<DecodedInstruction>? Watch(IMachineState machine)
    {
        if (machine.Host.Setting(Cost) == 0)
        {
            return null;
        }

        Meter = new RamMeter(machine, cpu, table, Far);
        return Meter.Charge;
    }

    public override IEnumerable<(string Name, string Value)> Statistics(IMachineState machine) => Meter?.Figures ?? [];
}

using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The devices of one running SIC: 0, 1 and 2 are the standard streams, and the rest are files.</summary>
internal sealed class SicEnvironment(SicCpu cpu) : MachineEnvironment
{
    private const ulong Input = 0;
    private const ulong Output = 1;
    private const ulong Error = 2;

    private DeviceFiles files = new();

    public static Service TestDevice { get; } = new("TD", (state, device, _) => device != Input || state.Host.Peek() >= 0 ? 1UL : 0);

    public static Service ReadDevice { get; } = new("RD", (state, device, _) =>
    {
        if (device is Output or Error)
        {
            return WrongWay(state, $"device {Numerals.Hex(device)} is an output; the input is device 0");
        }

        var next = device == Input ? state.Host.Read() : FilesOf(state).Read(state.Host, (int)device);

        // The end of the input reads as zero.
        return (ulong)Math.Max(0, next);
    });

    public static Service WriteDevice { get; } = new("WD", (state, device, value) =>
    {
        switch (device)
        {
            case Input:
                return WrongWay(state, "device 0 is the input; the output is device 1");
            case Output:
                state.Host.Write((byte)value);
                break;
            case Error:
                state.Host.WriteError((byte)value);
                break;
            default:
                FilesOf(state).Write(state.Host, (int)device, (byte)value);
                break;
        }

        return 0;
    });

    public override void Reset(IMachineState machine)
    {
        if (cpu.Supervisor is { } supervisor)
        {
            supervisor.Reset(machine);
            SicToolsDevices.Connect(machine);
        }
    }

    /// <summary>A program is entered as a routine is, so that RSUB ends it.</summary>
    public override void Start(IMachineState machine)
    {
        machine[cpu.L] = machine.Image.Machine.ReturnAddress(machine.Image);
        files = new DeviceFiles();
        cpu.Supervisor?.Reset(machine);
    }

    public override bool Handle(IMachineState machine, MachineFault fault) => cpu.Supervisor?.Handle(machine, fault) == true;

    /// <summary>In SicTools an output reads as zero, and the input ignores what is written. Elsewhere either is a fault.</summary>
    private static ulong WrongWay(IMachineState state, string message) =>
        state.Image.Machine.Dialect is SicDialect { IsSicTools: true } ? 0UL : throw new MachineFault(FaultKind.InvalidAddress, message);

    private static DeviceFiles FilesOf(IMachineState state) => ((SicEnvironment)state.Environment).files;
}

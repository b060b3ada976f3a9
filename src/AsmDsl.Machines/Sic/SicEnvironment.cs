using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The devices of one running SIC: 0, 1 and 2 are the standard streams, and the rest are files.</summary>
internal sealed class SicEnvironment(SicCpu cpu) : MachineEnvironment
{
    private const ulong Input = 0, Output = 1, Error = 2;

    private DeviceFiles files = new();

    public static Service TestDevice { get; } = new("TD", (state, device, _) => device != Input || state.Host.Peek() >= 0 ? 1UL : 0);

    public static Service ReadDevice { get; } = new("RD", (state, device, _) => (ulong)Math.Max(0, device switch
    {
        Input => state.Host.Read(),
        Output or Error => throw new MachineFault(FaultKind.InvalidAddress, $"device {Numerals.Hex(device)} is an output; the input is device 0"),
        _ => FilesOf(state).Read(state.Host, (int)device),
    }));

    public static Service WriteDevice { get; } = new("WD", (state, device, value) =>
    {
        switch (device)
        {
            case Input:
                throw new MachineFault(FaultKind.InvalidAddress, "device 0 is the input; the output is device 1");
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

    /// <summary>A program is entered as a routine is, so that RSUB ends it.</summary>
    public override void Start(IMachineState machine) => (machine[cpu.L], files) = (machine.Image.Machine.ReturnAddress(machine.Image), new DeviceFiles());

    private static DeviceFiles FilesOf(IMachineState state) => ((SicEnvironment)state.Environment).files;
}

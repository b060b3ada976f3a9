using System.Globalization;
using AsmDsl.Assembling;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// SPARC as the ISEM emulator presents it: separate text and data, no stack until the program makes one, and console traps.
/// </summary>
internal sealed class IsemSparc : SparcMachine
{
    private readonly Service?[] traps;

    public IsemSparc(SettingValues chosen)
        : base(windows: 32, separateData: true, chosen)
    {
        Register[] o0 = [Cpu.O0];
        traps =
        [
            new("exit", Exit) { Halts = Halting.Always },
            new("write a character", state => state.Host.Write((byte)state[Cpu.O0]))
            {
                Reads = o0,
                Model = new(ServiceAction.WritesByte, Cpu.O0),
            },
            new("read a character", state => state[Cpu.O0] = state.Host.ReadRequired())
            {
                Writes = o0,
                Model = new(ServiceAction.ReadsByte, Cpu.O0),
            },
            null,
            new("write a number in hex", state => state.Host.Write(state[Cpu.O0].ToString("x8", CultureInfo.InvariantCulture)))
            {
                Reads = o0,
            },
            new("read a number", state => state[Cpu.O0] = state.Host.ReadInteger(32))
            {
                Writes = o0,
                Model = new(ServiceAction.ReadsInteger, Cpu.O0),
            },
            new("write a string", state => state.WriteString(Cpu.Data, state[Cpu.O0])) { Reads = o0 },
        ];
    }

    public override string Id => "sparc-isem";

    public override string Summary => "SPARC V8 with the ISEM emulator's console traps";

    public override LinkPolicy Linking { get; } = new SeparateData { DefaultAddress = 0x20, EntryNames = ["start", "main"] };

    public override MachineEnvironment CreateEnvironment() => new IsemMonitor(this);

    public override IEnumerable<Device> CreateDevices(IHost host) => [new GxDevice()];

    protected override Service ServiceFor(int trap) => traps.ElementAtOrDefault(trap) ?? Unhandled(trap);

    private static void Exit(IMachineState state)
    {
        state.Host.Prompt("Program exited normally.\n");
        state.Halt();
    }

    /// <summary>Data starts 0x2000 above the padded end of the text, though in a space of its own.</summary>
    private sealed class SeparateData : SparcLibrary
    {
        protected override long NextAddress(Section section, Section? previous, long next)
        {
            if (section.Kind == SectionKind.Code)
            {
                return next;
            }

            return previous?.Space == section.Space ? Bits.AlignUp(next, 8) : 0x2000 + Bits.AlignUp(next, 0x20);
        }
    }
}

using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11's system calls.</summary>
internal sealed class Wi11Traps(Wi11Cpu cpu)
{
    private readonly Register r0 = cpu.R[0];

    public Service Debug { get; } = new("DEBUG", state =>
    {
        var registers = cpu.R.Select(register => $"{register}=x{Numerals.Hex(state[register], 4)}");
        var flags = new[] { cpu.N, cpu.Z, cpu.P }.Select(flag => $"{flag}={Numerals.Hex(state[flag])}");
        state.Host.Write($"PC=x{Numerals.Hex((ushort)(state.Pc + 1), 4)} {string.Join(" ", registers.Concat(flags))}\n");
    });

    public void Call(IrBuilder e, int vector)
    {
        switch (vector)
        {
            case 0x21:
                Output(e, "OUT", (state, value) => state.Host.Write((byte)value), new(ServiceAction.WritesByte));
                break;
            case 0x22:
                Output(e, "PUTS", (state, value) => state.WriteString(cpu.Memory, value));
                break;
            case 0x31:
                Output(e, "OUTN", (state, value) => state.Host.Write(Numerals.Decimal((short)value)), new(ServiceAction.WritesInteger));
                break;
            case 0x23:
                Input(e, "IN", "Enter a character: ", host => host.ReadRequired(), new(ServiceAction.ReadsByte));
                break;
            case 0x33:
                Input(e, "INN", "Enter a number: ", host => host.ReadInteger(16), new(ServiceAction.ReadsInteger));
                break;
            case 0x43:
                Input(e, "RND", string.Empty, host => host.NextRandom());
                break;
            case 0x25:
                e.Call(new Service("HALT", state => state.Host.Prompt("\nHalted.\n")));
                e.Halt();
                break;
            default:
                e.Fault(new FaultSite(FaultKind.UnhandledTrap,
                    _ => $"there is no trap x{Numerals.Hex((ulong)vector, 2)}; the traps are x21, x22, x23, x25, x31, x33 and x43"));
                break;
        }
    }

    private void Output(IrBuilder e, string name, Action<IMachineState, ulong> write, ServiceModel? model = null)
    {
        e.Call(new Service(name, Run) { Model = model }, e[r0]);

        ulong Run(IMachineState state, ulong value, ulong unused)
        {
            write(state, value);
            return 0;
        }
    }

    private void Input(IrBuilder e, string name, string prompt, Func<IHost, ulong> read, ServiceModel? model = null)
    {
        var service = new Service(name, Run) { Model = model };
        cpu.SetResult(e, r0, e.Call(service, resultWidth: 16));

        ulong Run(IMachineState state, ulong first, ulong second)
        {
            state.Host.Prompt(prompt);
            return read(state.Host);
        }
    }
}

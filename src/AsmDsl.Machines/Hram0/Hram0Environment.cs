using AsmDsl.Execution;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Hram0;

/// <summary>
/// HRAM0 has no instructions for input or output: the input is laid after the static data, and both are shown at the end.
/// </summary>
internal sealed class Hram0Environment(Hram0Cpu cpu) : MachineEnvironment
{
    private Hram0Heap? heap;

    public static MachineSetting Registers { get; } =
        new("registers", Hram0Cpu.StandardRegisters, 2, Hram0Cpu.MostRegisters, "the number of data registers");

    public static MachineSetting Gap { get; } = new("gap", 10, 1, int.MaxValue, "the number of unusable words after each block");

    public static Hram0Heap HeapOf(IMachineState machine) => ((Hram0Environment)machine.Environment).Heap(machine);

    public override void Reset(IMachineState machine)
    {
        machine[cpu.RegisterCount] = (ulong)machine.Host.Setting(Registers);
        machine[cpu.Depth] = 0;
    }

    public override IEnumerable<(ulong Size, ulong AllocatedAt)> LiveBlocks() => heap?.LiveBlocks ?? [];

    public override MachineEnvironment Clone() => new Hram0Environment(cpu) { heap = heap?.Clone() };

    public override void Start(IMachineState machine)
    {
        heap?.Discard();
        heap = null;
        machine[cpu.Depth] = 0;
        machine[cpu.InputLength] = 0;
        machine.Host.Prompt("Enter the input as integers, and then end it (Ctrl+D, or Ctrl+Z on Windows): ");
        for (var address = machine.Image.EndOf(cpu.Data); machine.ReadIntegerInto(cpu.Data, address, separators: ","); address++)
        {
            machine[cpu.InputLength]++;
        }
    }

    public override void Finish(IMachineState machine)
    {
        var end = (ulong)Heap(machine).FixedLength;
        for (ulong address = 0; address < end; address++)
        {
            machine.WriteIntegerFrom(cpu.Data, address);
            machine.Host.Write((byte)'\n');
        }
    }

    public override void PrepareCall(IMachineState machine)
    {
        heap?.RecallLoans();
        if (machine[cpu.MinusOne] == 0)
        {
            machine[cpu.MinusOne] = machine.EncodeInteger(-1);
        }
    }

    public override void Lend(IMachineState machine, ulong address, long cells) => Heap(machine).Lend((long)address, cells);

    // The instructions check only the registers that the standard machine lacks, so a smaller machine has to be watched.
    public override Action<DecodedInstruction>? Watch(IMachineState machine)
    {
        var count = machine.Host.Setting(Registers);
        if (count >= Hram0Cpu.StandardRegisters)
        {
            return null;
        }

        return instruction => RequireRegister(Hram0Instructions.HighestRegister(instruction), count);
    }

    private static void RequireRegister(int number, long count)
    {
        if (number >= count)
        {
            throw new MachineFault(FaultKind.IllegalInstruction, Hram0Instructions.DescribeMissing(number));
        }
    }

    /// <summary>The heap starts after the input, so it is made only once that has been read.</summary>
    private Hram0Heap Heap(IMachineState machine)
    {
        if (heap is null)
        {
            var fixedLength = machine.Image.EndOf(cpu.Data) + machine[cpu.InputLength];
            heap = new Hram0Heap(machine, cpu, (long)fixedLength, machine.Host.Setting(Gap));
        }

        return heap;
    }
}

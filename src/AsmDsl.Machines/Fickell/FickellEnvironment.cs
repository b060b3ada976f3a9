using System.Text;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>What surrounds one running FICKELL: its disk, its dumps and the code that it halted with.</summary>
internal sealed class FickellEnvironment(FickellCpu cpu) : MachineEnvironment
{
    public static readonly MachineSetting DumpAtHalt =
        new("dump", 0, 0, 3, "The level of the dump to write when the program halts; 0 for none.");

    public static readonly MachineSetting Debug =
        new("debug", 0, 0, 1, "1 to write each instruction's word, and its operands before and after it runs.");

    private const int RegistersPerRow = 4;
    private const int WordsPerRow = 8;

    /// <summary>Whether the console has a line that the program has not ended.</summary>
    private bool isInLine;

    /// <summary>The instruction whose state has been reported before it ran, but not yet after.</summary>
    private FickellStep? unreported;

    public static Service Swap { get; } = new("SWP", (machine, first, second) =>
    {
        for (var offset = 0UL; offset < FickellCpu.PageSize; offset++)
        {
            machine.Exchange((first * FickellCpu.PageSize) + offset, (second * FickellCpu.PageSize) + offset);
        }

        return 0;
    });

    public static Service Dump { get; } = new("DMP", (machine, level, _) =>
    {
        Of(machine).WriteDump(machine, (long)level);
        return 0;
    });

    public static Service Halting { get; } = new("HLT", (machine, code, _) =>
    {
        var environment = Of(machine);
        environment.HaltCode = (int)code;
        environment.WriteDump(machine, machine.Host.Setting(DumpAtHalt));
        environment.FinishReport(machine);

        // The standard output holds only what the program writes, but on a terminal the two streams share a line.
        machine.Host.Prompt(environment.isInLine ? "\n" : string.Empty);
        Array.ForEach(Encoding.ASCII.GetBytes($"Halted with code {Numerals.Decimal((long)code)}.\n"), machine.Host.WriteError);
        return 0;
    });

    public DeviceFiles Files { get; private set; } = new();

    public static FickellEnvironment Of(IMachineState machine) => (FickellEnvironment)machine.Environment;

    public void WriteToConsole(IMachineState machine, byte[] bytes)
    {
        Array.ForEach(bytes, machine.Host.Write);
        isInLine = bytes is [.., var last] ? last != '\n' : isInLine;
    }

    public override Action<DecodedInstruction>? Watch(IMachineState machine) =>
        machine.Host.Setting(Debug) == 0 ? null : instruction => Of(machine).StartReport(machine, instruction);

    public override void PrepareCall(IMachineState machine) => unreported = null;

    public override void Start(IMachineState machine)
    {
        unreported = null;
        Files = new DeviceFiles();
        HaltCode = null;
    }

    public override int Returned(IMachineState machine) =>
        throw new MachineFault(FaultKind.PageFault, $"execution cannot go to {FickellCpu.ReturnAddress}, because code runs only on page 0");

    public override IEnumerable<(string Name, string Value)> Statistics(IMachineState machine) =>
        HaltCode is { } code ? [("halt code", Numerals.Decimal(code))] : [];

    private static string Place(ulong address) =>
        $"{Numerals.Hex(address / FickellCpu.PageSize, 2)},{Numerals.Hex(address % FickellCpu.PageSize, 3)}";

    private static IEnumerable<string> RegisterRows(IMachineState machine, Register[] registers)
    {
        for (var first = 0; first < registers.Length; first += RegistersPerRow)
        {
            var row = registers.Skip(first).Take(RegistersPerRow);
            yield return string.Join(" ", row.Select(register => $"{register}={Numerals.Hex(machine[register], 8)}"));
        }
    }

    // Level 1 is the registers, 2 is memory, and 3 is both.
    private void WriteDump(IMachineState machine, long level)
    {
        var lines = new List<string>();
        if (level is 1 or 3)
        {
            lines.Add($"LC {Place(machine.Pc)} WORD={WordAt(machine, machine.Pc)}");
            lines.AddRange(RegisterRows(machine, cpu.R));
            lines.AddRange(RegisterRows(machine, cpu.Xr));
        }

        if (level >= 2)
        {
            lines.AddRange(MemoryRows(machine));
        }

        WriteLines(machine, lines);
    }

    private void StartReport(IMachineState machine, DecodedInstruction instruction)
    {
        FinishReport(machine);
        unreported = new FickellStep(cpu, machine, instruction);
        WriteLines(machine, unreported.Before());
    }

    private void FinishReport(IMachineState machine)
    {
        WriteLines(machine, unreported?.After() ?? []);
        unreported = null;
    }

    /// <summary>Writes the machine's own lines, which never join one that the program has started.</summary>
    private void WriteLines(IMachineState machine, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            machine.Host.Write(isInLine ? $"\n{line}\n" : $"{line}\n");
            isInLine = false;
        }
    }

    private IEnumerable<string> MemoryRows(IMachineState machine)
    {
        foreach (var segment in machine.Image.Segments)
        {
            for (var start = segment.Address; start < segment.End; start += WordsPerRow)
            {
                var count = (int)Math.Min(WordsPerRow, segment.End - start);
                var words = Enumerable.Range(0, count).Select(offset => WordAt(machine, start + (ulong)offset));
                yield return $"{Place(start)} {string.Join(" ", words)}";
            }
        }
    }

    private string WordAt(IMachineState machine, ulong address) => Numerals.Hex(machine.Load(cpu.Memory, address), 8);
}

using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>What surrounds one running FICKELL: its disk, its dumps and the code that it halted with.</summary>
internal sealed class FickellEnvironment(FickellCpu cpu) : MachineEnvironment
{
    public static readonly MachineSetting DumpAtHalt = new("dump", 0, 0, 3, "The level of the dump to write when the program halts; 0 for none.");

    private const int RegistersPerRow = 4, WordsPerRow = 8;

    public static Service Swap { get; } = new("SWP", (machine, first, second) =>
    {
        for (var (a, b) = (first * FickellCpu.PageSize, second * FickellCpu.PageSize); a < (first + 1) * FickellCpu.PageSize; a++, b++)
        {
            machine.Exchange(a, b);
        }

        return 0;
    });

    public static Service Dump { get; } = new("DMP", (machine, level, _) =>
    {
        ((FickellEnvironment)machine.Environment).WriteDump(machine, (long)level);
        return 0;
    });

    public static Service Halting { get; } = new("HLT", (machine, code, _) =>
    {
        var environment = (FickellEnvironment)machine.Environment;
        environment.HaltCode = (int)code;
        environment.WriteDump(machine, machine.Host.Setting(DumpAtHalt));
        machine.Host.Prompt($"\nHalted with code {Numerals.Decimal((long)code)}.\n");
        return 0;
    });

    public DeviceFiles Files { get; private set; } = new();

    public override void Start(IMachineState machine) => (Files, HaltCode) = (new DeviceFiles(), null);

    public override int Returned(IMachineState machine) =>
        throw new MachineFault(FaultKind.PageFault, $"execution cannot go to {FickellCpu.ReturnAddress}, because code runs only on page 0");

    public override IEnumerable<(string Name, string Value)> Statistics(IMachineState machine) =>
        HaltCode is { } code ? [("halt code", Numerals.Decimal(code))] : [];

    private static string Place(ulong address) => $"{Numerals.Hex(address / FickellCpu.PageSize, 2)},{Numerals.Hex(address % FickellCpu.PageSize, 3)}";

    private static IEnumerable<string> Rows(IMachineState machine, Register[] registers) => registers
        .Select((register, i) => (Row: i / RegistersPerRow, Text: $"{register}={Numerals.Hex(machine[register], 8)}"))
        .GroupBy(item => item.Row, (_, items) => string.Join(" ", items.Select(item => item.Text)));

    private void WriteDump(IMachineState machine, long level)
    {
        string[] registers = level is 1 or 3 ? [$"LC {Place(machine.Pc)} WORD={WordAt(machine.Pc)}", .. Rows(machine, cpu.R), .. Rows(machine, cpu.Xr)] : [];
        var memory = level < 2 ? [] : machine.Image.Segments.SelectMany(segment => Enumerable.Range(0, (int)segment.Length).GroupBy(
            offset => offset / WordsPerRow,
            offset => segment.Address + (ulong)offset,
            (_, row) => $"{Place(row.First())} {string.Join(" ", row.Select(WordAt))}"));
        machine.Host.Write(string.Concat(registers.Concat(memory).Select(line => line + "\n")));

        string WordAt(ulong address) => Numerals.Hex(machine.Load(cpu.Memory, address), 8);
    }
}

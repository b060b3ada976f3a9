using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>An instruction that is about to run, for the debugging report.</summary>
/// <remarks>The report shows the fields R, X and S of every word, whatever the instruction makes of them.</remarks>
internal sealed class FickellStep(FickellCpu cpu, IMachineState machine, DecodedInstruction instruction)
{
    private const string BeforeRule = "---Before Simulation--- ---Before Simulation--- ---Before Simulation---";
    private const string AfterRule = "===After Simulation=== ===After Simulation=== ===After Simulation===";

    private readonly ulong word = machine.Load(cpu.Memory, instruction.Address);

    private int R => (int)(word >> 23) & 7;

    private int X => (int)(word >> 20) & 7;

    private int S => (int)word & (FickellCpu.PageSize - 1);

    private int PageAndS => (((int)(word >> 16) & 3) * FickellCpu.PageSize) + S;

    private int Register => (int)machine[cpu.R[R]];

    private int Index => X == 0 ? 0 : (int)machine[cpu.Xr[X - 1]];

    public IEnumerable<string> Before()
    {
        var page = Numerals.Hex(instruction.Address / FickellCpu.PageSize, 2);
        var location = Numerals.Hex(instruction.Address % FickellCpu.PageSize, 4);
        yield return BeforeRule;
        yield return $"PG={page} LC={location} MEM(LC)= {Numerals.Binary(word, 32)} opc: {Numerals.Binary(word >> 26, 6)} "
            + $"MEM(LC)={Numerals.Hex(word, 8)}";
        yield return Values();
        yield return BeforeRule;
    }

    public IEnumerable<string> After() => [AfterRule, Values(), AfterRule];

    private int WordAt(long address) => (int)machine.Load(cpu.Memory, (ulong)address);

    private string Values() => $"values: S={Numerals.Decimal(S)} MEM(S)={Numerals.Decimal(WordAt(PageAndS))} "
        + $"reg(R)= {Numerals.Decimal(Register)} Xreg(X)= {Numerals.Decimal(Index)}";
}

using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The supervisor's instructions, with those of the PowerPC 405. They assemble, and fault if they are run.</summary>
internal sealed class PowerPcSupervisor(PowerPcMachine machine) : PowerPcTable(machine)
{
    /// <summary>It is a service and not a fault so that analysis goes on after it, as the writer meant the program to.</summary>
    public static readonly Service Refusal =
        new("supervisor's instruction", _ => throw new MachineFault(FaultKind.PrivilegedInstruction, PowerPcFaults.OnlySupervisor))
        {
            Halts = Halting.Sometimes,
        };

    private const string Privileged = " Privileged, so it faults here.";

    private static readonly (string Name, int Number)[] Registers =
    [
        ("dsisr", 18), ("dar", 19), ("dec", 22), ("sdr1", 25), ("srr0", 26), ("srr1", 27),
        ("sprg0", 272), ("sprg1", 273), ("sprg2", 274), ("sprg3", 275),
        ("esr", 980), ("dear", 981), ("evpr", 982), ("tsr", 984), ("tcr", 986), ("pit", 987), ("srr2", 990), ("srr3", 991),
        ("dccr", 1018), ("iccr", 1019),
    ];

    public override void Add()
    {
        var enable = Field("enable", 1, "choice of whether to take interrupts");
        var dcr = Field("dcr", 10, "number of a device control register");
        var ra = Operands.Base;
        Add("rfi", "", $"010011 {0:15} {50:10} 0", "Returns from an interrupt.", e => e.Fault(PowerPcFaults.Privileged));
        Add("rfci", "", $"010011 {0:15} {51:10} 0", "Returns from a critical interrupt.", e => e.Fault(PowerPcFaults.Privileged));
        Add("mfmsr", $"{Rt}", $"011111 {Rt} {0:10} {83:10} 0", "Reads the machine state register.", Read);
        Add("mtmsr", $"{Rs}", $"011111 {Rs} {0:10} {146:10} 0", "Writes the machine state register.", Write);
        Add("wrtee", $"{Rs}", $"011111 {Rs} {0:10} {131:10} 0", "Turns interrupts on or off, by a bit of a register.", Write);
        Add("wrteei", $"{enable}", $"011111 {0:10} {enable} 0000 {163:10} 0", "Turns interrupts on or off.", Refuse);
        Add("mfdcr", $"{Rt}, {dcr}", $"011111 {Rt} {dcr:4-0} {dcr:9-5} {323:10} 0", "Reads a device control register.", Read);
        Add("mtdcr", $"{dcr}, {Rs}", $"011111 {Rs} {dcr:4-0} {dcr:9-5} {451:10} 0", "Writes a device control register.", Write);
        Add("dcbi", $"{ra}, {Rb}", $"011111 00000 {ra} {Rb} {470:10} 0", "Drops a block from the data cache.", Refuse);
        Add("dccci", $"{Ra}, {Rb}", $"011111 00000 {Ra} {Rb} {454:10} 0", "Drops blocks from the data cache.", Refuse);
        Add("iccci", $"{Ra}, {Rb}", $"011111 00000 {Ra} {Rb} {966:10} 0", "Empties the instruction cache.", Refuse);
        Add("tlbia", "", $"011111 {0:15} {370:10} 0", "Forgets every translation.", Refuse);
        Add("tlbie", $"{Rb}", $"011111 {0:10} {Rb} {306:10} 0", "Forgets the translation of an address.", Refuse);
        Add("tlbsync", "", $"011111 {0:15} {566:10} 0", "Waits until translations have been forgotten.", Refuse);

        foreach (var (name, number) in Registers)
        {
            From(name, number);
            To(name, number);
        }

        From("pvr", 287);
        To("tbl", 284);
        To("tbu", 285);

        var n = Field("n", 2, "number of the register");
        Set.Alias("mfsprg", $"{Rt}, {n}", $"011111 {Rt} 100 {n} 01000 {339:10} 0", "Reads one of sprg0 to sprg3." + Privileged).TextOnly();
        Set.Alias("mtsprg", $"{n}, {Rs}", $"011111 {Rs} 100 {n} 01000 {467:10} 0", "Writes one of sprg0 to sprg3." + Privileged).TextOnly();
    }

    private static void Refuse(InstructionBuilder e) => e.Call(Refusal);

    private void Read(InstructionBuilder e) => e[Rt] = e.Call(Refusal, resultWidth: 32);

    private void Write(InstructionBuilder e) => e.Call(Refusal, e[Rs]);

    private void Add(string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
        Set.Instruction(mnemonic, syntax, pattern, summary + Privileged, meaning).TextOnly();

    private void From(string name, int spr) =>
        Set.Alias("mf" + name, $"{Rt}", $"011111 {Rt} {spr & 31:5} {spr >> 5:5} {339:10} 0", $"Reads {name}.{Privileged}").TextOnly();

    private void To(string name, int spr) =>
        Set.Alias("mt" + name, $"{Rs}", $"011111 {Rs} {spr & 31:5} {spr >> 5:5} {467:10} 0", $"Writes {name}.{Privileged}").TextOnly();
}

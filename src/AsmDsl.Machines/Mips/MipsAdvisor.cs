using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>MIPS's own checks, and the long forms of its branches. Constants and addresses need none: the assembler expands them.</summary>
internal sealed class MipsAdvisor(MipsCpu cpu) : MachineAdvisor
{
    public override IReadOnlyList<Register> Preset => [cpu.Gp];

    public override IEnumerable<FlowCheck> Checks(FlowContext context) =>
        [new BareDataCheck(context), new EndlessProgramCheck(context, cpu)];

    public override IReadOnlyList<Register> ArgumentsOfTask(ulong task) => task switch
    {
        1 or 4 or 9 or 11 or 16 or 17 or 32 or 34 or 35 or 36 or (>= 50 and <= 53) or 55 or 57 or 58 => [cpu.A0],
        8 or 13 or 31 or 33 or 56 or 59 => [cpu.A0, cpu.A1],
        14 or 15 or 54 => [cpu.A0, cpu.A1, cpu.A2],
        _ => [],
    };

    public override Fix? Repair(FixSite site)
    {
        var jump = site.Node.Mnemonic switch { "b" => "j", "bal" => "jal", _ => null };
        return site.Rule == Rules.OutOfReach && jump is not null ? site.Replace($"Use {jump}", site.Write(jump, site.Value)) : null;
    }
}

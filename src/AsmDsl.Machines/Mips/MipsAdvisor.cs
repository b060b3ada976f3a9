using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>MIPS's own check, and the long forms of its branches. Constants and addresses need none: the assembler expands them.</summary>
internal sealed class MipsAdvisor(MipsCpu cpu) : MachineAdvisor
{
    public override IReadOnlyList<Register> Preset => [cpu.Gp];

    public override IEnumerable<FlowCheck> Checks(FlowContext context) => [new BareDataCheck(context)];

    public override Fix? Repair(FixSite site)
    {
        var jump = site.Node.Mnemonic switch { "b" => "j", "bal" => "jal", _ => null };
        return site.Rule == Rules.OutOfReach && jump is not null ? site.Replace($"Use {jump}", site.Write(jump, site.Value)) : null;
    }
}

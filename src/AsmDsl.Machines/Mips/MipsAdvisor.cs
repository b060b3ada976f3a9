using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Mips;

/// <summary>The long forms of MIPS's branches. Constants and addresses need none, because the assembler expands them.</summary>
internal sealed class MipsAdvisor(MipsCpu cpu) : MachineAdvisor
{
    public override IReadOnlyList<Register> Preset => [cpu.Gp];

    public override Fix? Repair(FixSite site)
    {
        var jump = site.Node.Mnemonic switch { "b" => "j", "bal" => "jal", _ => null };
        return site.Rule == Rules.OutOfReach && jump is not null ? site.Replace($"Use {jump}", site.Write(jump, site.Value)) : null;
    }
}

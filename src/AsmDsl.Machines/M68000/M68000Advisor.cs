using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.M68000;

/// <summary>The full-length forms of the 68000's quick and short instructions, and the programs that need not halt.</summary>
internal sealed class M68000Advisor(M68000Cpu cpu) : MachineAdvisor
{
    public override IEnumerable<FlowCheck> Checks(FlowContext context) => [new MainLoopCheck(context, cpu)];

    public override Fix? Repair(FixSite site) => site.Node.Mnemonic.Split('.') switch
    {
        ["MOVEQ", ..] => Lengthen(site, "MOVE.L"),
        ["ADDQ" or "SUBQ", ..] when site.Index == 0 => Lengthen(site, site.Node.Mnemonic.Replace("Q", string.Empty)),
        [var branch, "S" or "B"] when site.Operand is BranchOperand =>
            site.Replace($"Use {branch}.W", site.Write(branch + ".W", site.Value)),
        _ => null,
    };

    private static Fix Lengthen(FixSite site, string mnemonic)
    {
        var form = site.Code.Machine.Instructions.Find(mnemonic)!.First(form => form.Operands is [ModeOperand, ModeOperand]);
        var source = InMode(form.Operands[0], "Immediate", site.Value);
        var written = site.Arguments[1];
        var destination = written.Payload is ModeUse ? written : InMode(form.Operands[1], "DataRegister", written);
        return site.Replace($"Use {mnemonic}", new Statement(form, [source, destination], default));
    }

    private static Argument InMode(Operand operand, string name, Argument part) =>
        Made(new ModeUse(((ModeOperand)operand).Table.Modes.First(mode => mode.Name == name), [part]));
}

using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Finds traps and supervisor instructions that would work under another id, and can only fault under this one.</summary>
internal sealed class WrongSystemCheck(FlowContext context, SparcMachine machine) : FlowCheck(context)
{
    // gcc writes ta 5 where it means the program to fault.
    private const int CompilerTrap = 5;

    // One choice of id is one mistake, so each kind is reported once.
    private bool hasReportedTrap;
    private bool hasReportedPrivilege;

    public override void Executed(in Visit visit)
    {
        var node = visit.Node;
        if (machine.IsSupervisor)
        {
            return;
        }

        if (!hasReportedTrap && TrapOf(node) is { } trap && trap != CompilerTrap && machine.LacksTrap(trap))
        {
            hasReportedTrap = true;
            Report(Rules.WrongSystem, node, $"{machine.DescribeUnhandled(trap)}, so choose that id or change the trap");
        }
        else if (!hasReportedPrivilege && Array.Exists(node.Block.Ops, op => ReferenceEquals(op.Target, SparcFaults.Privileged)))
        {
            hasReportedPrivilege = true;
            Report(
                Rules.WrongSystem,
                node,
                $"only the supervisor may run this {node.Mnemonic}, so it faults on {machine.Id}; choose sparc-bare for supervisor code");
        }
    }

    /// <summary>The number of a trap that is always taken, if it is a constant.</summary>
    private static int? TrapOf(CodeNode node)
    {
        if (node.Instruction.Form.Mnemonic != "ta")
        {
            return null;
        }

        var call = Array.Find(node.Block.Ops, op => op.Kind == OpKind.Call);
        return (int?)node.Block.ConstantAt(call.A);
    }
}

using AsmDsl.Analysis;
using AsmDsl.Diagnostics;

namespace AsmDsl.Machines.Arm;

/// <summary>Finds a supervisor call that can only fault under this id. One choice of id is one mistake, so it is reported once.</summary>
internal sealed class SupervisorCallCheck(FlowContext context, ArmMachine machine) : FlowCheck(context)
{
    private bool hasReported;

    public override void Executed(in Visit visit)
    {
        var instruction = visit.Node.Instruction;
        if (hasReported || instruction is not { Form.Mnemonic: "svc", Fields: [_, var number] })
        {
            return;
        }

        if (machine.LacksSupervisorCall((int)number.Raw))
        {
            hasReported = true;
            Report(Rules.WrongSystem, visit.Node, machine.DescribeUnhandled((int)number.Raw));
        }
    }
}

using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>What ARM tells the analysis, and the fixes that it offers.</summary>
internal sealed class ArmAdvisor(ArmMachine machine) : MachineAdvisor
{
    /// <summary>How far before a conditional instruction the one that should have set its flags is looked for.</summary>
    private const int FlagDistance = 4;

    public override bool RepairsIllegalOperands => true;

    /// <summary>A program for a microcontroller has nothing to return to, so it often ends in a loop.</summary>
    public override bool MayRunForever => machine is KeilArm;

    public override IEnumerable<FlowCheck> Checks(FlowContext context) =>
        [new StackAlignmentCheck(context, machine), new SupervisorCallCheck(context, machine)];

    /// <summary>A literal never changes. Nor does any other word among the code of a Linux process, which cannot write there.</summary>
    public override bool LoadsConstant(CodeNode node)
    {
        var isRelativeToPc = node.Instruction.Fields is [.., { Mode.Name: AddressOperand.Label }];
        return isRelativeToPc && (machine is LinuxArm || node.Statement.Form.Kind == FormKind.Synthetic);
    }

    public override Fix? Repair(FixSite site) => new OperandRepair(site, machine.Cpu).Find();

    public override Fix? KeepReturnAddress(ProgramCode code, Routine routine) => new LinkRepair(code, routine, machine.Cpu).Find();

    public override Fix? SetFlagsFor(CodeNode reader)
    {
        for (var node = reader; !node.IsLabelled && node.Previous is { Effects.IsPlain: true } previous; node = previous)
        {
            var (form, arguments, _) = previous.Statement;
            if (reader.Index - previous.Index > FlagDistance)
            {
                break;
            }

            // Only a subtraction is so likely to be what the condition is about.
            if (form.Mnemonic == "sub" && machine.Instructions.Find("subs")!.Find(twin => twin.Holes.SequenceEqual(form.Holes)) is { } subs)
            {
                return new Fix("Use subs", new Edit(previous.Statement, new Statement(subs, arguments, default)));
            }
        }

        return null;
    }
}

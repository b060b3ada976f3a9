using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>What the parts of ARM's instruction table are written with. Every entry that it adds takes a condition as a suffix.</summary>
internal abstract class ArmTable(ArmMachine machine, ArmOperands operands)
{
    // Without their conditions: mov lr, pc and add lr, pc, #0.
    private const ulong CopiesPcToLr = 0x01A0E00F, AddsPcToLr = 0x028FE000;

    protected ArmMachine Machine { get; } = machine;

    protected ArmCpu Cpu { get; } = machine.Cpu;

    protected InstructionSet Set { get; } = machine.Instructions;

    protected ArmOperands Operands { get; } = operands;

    protected SuffixOperand Cond { get; } = operands.Cond;

    public abstract void Add();

    protected static Argument Number(long value, in Argument written) => written with { Payload = new NumberExpr(value) };

    protected static int? RegisterIn(in Statement statement, Operand operand) => (int?)(statement[operand].Payload as RegisterExpr)?.Value;

    protected static Problem Illegal(string message) => new(Rules.IllegalOperand, message);

    protected static void RequireAligned(IrBuilder e, Value address, int bytes = 4) =>
        e.FaultIf((address & (bytes - 1)).IsNot(0), ArmFaults.MisalignedTransfer, address);

    protected static void RequireArmTarget(IrBuilder e, Value target) => e.FaultIf((target & 3).IsNot(0), ArmFaults.MisalignedJump, target);

    protected Form Instruction(string mnemonic, Syntax syntax, Pattern bits, string summary, Action<InstructionBuilder> meaning) =>
        Set.Instruction(mnemonic, syntax.After(Cond), bits, summary, e =>
        {
            var code = e.IndexOf(Cond);
            e.Predicated(ArmConditions.Holds(e, Cpu, code), code, () => meaning(e));
        });

    protected Form Alias(string mnemonic, Syntax syntax, Pattern bits, string summary) =>
        Set.Alias(mnemonic, syntax.After(Cond), bits, summary);

    protected Form Synthetic(string mnemonic, Syntax syntax, string summary, Action<Layout, Statement> expand) =>
        Set.Synthetic(mnemonic, syntax.After(Cond), summary, expand);

    /// <summary>Adds a way of writing an instruction that looks right but that ARM does not have, so that its error can say why.</summary>
    protected void Refuse(string mnemonic, Syntax syntax, Operand culprit, string reason) =>
        Synthetic(mnemonic, syntax, "Is not allowed.", (layout, statement) =>
        {
            layout.Diagnostics.Report(Rules.IllegalOperand, statement[culprit].Span, reason);
            layout.AddUnknown(statement.Span);
        }).Refused();

    /// <summary>Another instruction in the place of a statement, under the same condition.</summary>
    protected Statement Become(Form form, in Statement statement, params Argument[] arguments)
    {
        var all = new Argument[arguments.Length + 1];
        all[0] = statement[Cond];
        arguments.CopyTo(all, 1);
        return new Statement(form, all, statement.Span);
    }

    protected ArmRegisterOperand Plain(string name, string summary) => new(name, Cpu, summary);

    protected Value Read(InstructionBuilder e, RegisterOperand operand) => Operands.Read(e, operand);

    /// <summary>Writes pc. That is a call if the instruction before it has put the way back in lr, as code did before blx.</summary>
    protected void Jump(InstructionBuilder e, Value target, bool isReturn)
    {
        if (isReturn)
        {
            e.Return(target);
        }
        else if (FollowsLink(e))
        {
            e.CallRoutine(target);
        }
        else
        {
            e.Branch(target);
        }
    }

    private bool FollowsLink(InstructionBuilder e)
    {
        var previous = e.Instruction.PreviousUnit;
        var condition = (int)(previous >> 28);
        var hasRun = condition == ArmConditions.Always || condition == e.IndexOf(Cond);
        return hasRun && (previous & Bits.Mask(28)) is CopiesPcToLr or AddsPcToLr;
    }
}

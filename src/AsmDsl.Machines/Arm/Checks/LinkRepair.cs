using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// Mends a routine that loses lr: pushes it at the entry, and pops it into pc at each return. ip goes with it, to keep sp aligned.
/// </summary>
internal sealed class LinkRepair(ProgramCode code, Routine routine, ArmCpu cpu)
{
    private const long WithLr = (1 << 12) | (1 << ArmCpu.LrNumber), WithPc = (1 << 12) | (1 << ArmCpu.PcNumber);

    /// <summary>The fix, or null unless the routine is one stretch of code that moving sp cannot disturb.</summary>
    public Fix? Find()
    {
        var entry = routine.Entry;
        var body = code.Nodes.Skip(entry.Index).TakeWhile(node => node == entry || !node.IsRoutineEntry).ToList();
        var last = body[body.Count - 1];
        var isEnteredOnce = !entry.Has(ReferenceKinds.BranchedTo) && !code.Written.Except(body).Any(node => IsBranchInto(node, body));
        var isClosed = last.Effects is { AlwaysLeaves: true } or { Stops: true }
            && body.TrueForAll(node => node.Effects.IsCall || IsReturn(node) || IsPlainPart(node, body));
        if (routine.ReadsStackArguments || code.References.CountsAddresses || !isEnteredOnce || !isClosed || IsReturn(entry))
        {
            return null;
        }

        var returns = body.FindAll(IsReturn)
            .ConvertAll(node => new Edit(node.Statement, Write("pop", node.Instruction.Fields[0].Raw, WithPc)));
        var push = new Edit(entry.Statement, Write("push", ArmConditions.Always, WithLr), entry.Statement);
        return new Fix("Save lr on the stack", [push, .. returns]);
    }

    private bool IsBranchInto(CodeNode node, List<CodeNode> body) =>
        node.Effects is { IsCall: false, Target: { } target } && target >= routine.Entry.Address && target <= body[body.Count - 1].Address;

    private static bool IsReturn(CodeNode node) => node.Effects is { Transfer.Kind: TransferKind.Return, Loads: false };

    private bool IsPlainPart(CodeNode node, List<CodeNode> body) =>
        !node.Effects.Reads.Contains(cpu.Lr) && (node.Effects.Jump is null || IsBranchInto(node, body));

    private Statement Write(string mnemonic, ulong condition, long mask)
    {
        var form = code.Machine.Instructions.Find(mnemonic)![0];
        var list = new ModeUse(((ModeOperand)form.Operands[1]).Modes[0], [FixSite.Made(new NumberExpr(mask))]);
        return new Statement(form, [FixSite.Made(new RegisterExpr(form.Suffix!.Class, (int)condition)), FixSite.Made(list)], default);
    }
}

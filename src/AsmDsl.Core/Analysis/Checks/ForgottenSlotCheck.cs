using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Finds ordinary instructions that were evidently meant to run after a jump, but stand in its delay slot.</summary>
internal sealed class ForgottenSlotCheck(FlowContext context) : FlowCheck(context)
{
    private Fact resultBeforeSlot;

    public override void Executed(in Visit visit)
    {
        var jump = visit.Node;
        if (SlotOf(jump) is not { } slot)
        {
            return;
        }

        if (jump.Effects.IsCall)
        {
            resultBeforeSlot = Locations.Convention.ResultRegisters is [var result, ..] ? visit.State[result] : default;
        }
        else if (jump.Effects.AlwaysLeaves && slot.Has(Marks.BranchedTo) && jump.Effects.Target != slot.Address && slot.Next is { IsLabelled: false }
            && Matters(jump, slot))
        {
            Forgotten(jump, $"the {slot.Mnemonic} that starts {(slot.Label is null ? "the next block" : $"'{slot.Label}'")} runs in it");
        }
        else if (jump.Effects is { Jump.IsGuarded: true, Annuls: false } && jump.Effects.Target == slot.Instruction.NextAddress && jump.IsWholeStatement
            && !slot.IsLabelled)
        {
            Forgotten(jump, $"the {slot.Mnemonic} that it is meant to skip runs in it either way");
        }
        else if (jump.Effects.AlwaysLeaves && slot.Has(Marks.BranchedTo) && jump.Effects.Target == slot.Instruction.NextAddress)
        {
            Forgotten(jump, $"the {slot.Mnemonic} that it is meant to skip runs in it");
        }
    }

    public override void Calling(in Visit visit, Routine callee)
    {
        if (SlotOf(visit.Node) is not { } slot || Locations.Convention.ResultRegisters is not [var result, ..] || !slot.Effects.Reads.Contains(result)
            || slot.Effects.Writes.Exists(register => callee.Inputs.Contains(Locations.Start.Locate(register)) && Locations.Arguments.Contains(register)))
        {
            return;
        }

        // Either there is nothing yet for the slot to read, or the call would be for nothing.
        var location = Locations.Start.Locate(result);
        var isEmpty = resultBeforeSlot.IsUnset && (Locations.NameAtEntry(visit.State.Locate(result)) is not { } name || !Locations.Arguments.Contains(name));
        var isWasted = !callee.HasEffects && !callee.MayHalt && !Locations.Results.Any(register => Changes(callee, register) && Code.IsLive(register, slot.Next));
        if (callee.Exit is { } exit && callee.Changes(location, exit[location]) && (isEmpty || isWasted))
        {
            Context.Findings.Retract(slot);
            Forgotten(visit.Node, $"the {slot.Mnemonic} in it reads {result} before {callee.Name} has put its result there");
        }
    }

    private static CodeNode? SlotOf(CodeNode jump) =>
        jump.Effects.HasSlot && jump.Next is { Effects: { IsPlain: true, IsNop: false, ChangesBank: false }, Placement.IsDeliberate: false, StartsStatement: true }
            ? jump.Next
            : null;

    private bool Changes(Routine callee, Register register) =>
        Locations.Start.Locate(register) is var location && callee.Exit is { } exit && callee.Changes(location, exit[location]);

    /// <summary>Whether running the slot on the way to the jump's target changes anything there.</summary>
    private bool Matters(CodeNode jump, CodeNode slot) => slot.Effects.Stores || slot.Effects.Writes.Exists(register =>
        jump.Effects.Transfer!.Kind == TransferKind.Return
            ? Locations.Results.Contains(register)
            : Code.At(jump.Effects.Target) is { } target && Code.IsLive(register, target));

    private void Forgotten(CodeNode jump, string evidence) =>
        Report(Rules.ForgottenSlot, jump, $"{jump.Mnemonic} has a delay slot, and {evidence}; put a nop after the {jump.Mnemonic}", SlotFiller.InsertNop(Code, jump));
}

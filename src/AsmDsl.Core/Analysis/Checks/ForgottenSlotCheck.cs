using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Finds ordinary instructions that were evidently meant to run after a jump, but stand in its delay slot.</summary>
internal sealed class ForgottenSlotCheck(FlowContext context) : FlowCheck(context)
{
    // The result register as it was when the last call ran, before that call's slot did.
    private Fact resultBeforeSlot;

    public override void Executed(in Visit visit)
    {
        var jump = visit.Node;
        if (OrdinarySlotOf(jump) is not { } slot)
        {
            return;
        }

        if (jump.Effects.IsCall)
        {
            resultBeforeSlot = Locations.Convention.ResultRegisters is [var result, ..] ? visit.State[result] : default;
        }
        else if (EvidenceAgainst(jump, slot) is { } evidence)
        {
            Forgotten(jump, evidence);
        }
    }

    /// <summary>Finds a slot that reads the result of its own call, or sets a register for use after it.</summary>
    public override void Calling(in Visit visit, Routine callee)
    {
        if (OrdinarySlotOf(visit.Node) is not { } slot || Locations.Convention.ResultRegisters is not [var result, ..])
        {
            return;
        }

        if (!slot.Effects.Reads.Contains(result) || PassesArgument(slot, callee))
        {
            CheckLostValue(visit.Node, slot, callee);
            return;
        }

        // Either there is nothing yet for the slot to read, or the call would be for nothing.
        var isEmpty = resultBeforeSlot.IsUnset && !HeldArgumentAtEntry(visit.State.Locate(result));
        var isWasted = !callee.HasEffects && !callee.MayHalt && !GivesLiveResult(callee, slot.Next);
        if (Changes(callee, result) && (isEmpty || isWasted))
        {
            Context.Findings.Retract(slot);
            Forgotten(visit.Node, $"the {slot.Mnemonic} in it reads {result} before {callee.Name} has put its result there");
        }
    }

    /// <summary>The instruction in a jump's delay slot, if it does plain work and nothing shows that it was put there on purpose.</summary>
    private static CodeNode? OrdinarySlotOf(CodeNode jump)
    {
        if (!jump.Effects.HasSlot || jump.Next is not { Placement.IsDeliberate: false, StartsStatement: true } slot)
        {
            return null;
        }

        return slot.Effects is { IsPlain: true, IsNop: false, ChangesBank: false } ? slot : null;
    }

    private void CheckLostValue(CodeNode call, CodeNode slot, Routine callee)
    {
        if (slot.Effects.Writes.Find(register => Overwrites(callee, register) && Code.IsLive(register, slot.Next)) is { } lost)
        {
            Report(
                Rules.ForgottenSlot,
                slot,
                $"this {slot.Mnemonic} runs in the delay slot of {call.Mnemonic}, so {callee.Name} overwrites {lost} before anything "
                + $"reads it; put a nop after the {call.Mnemonic}",
                SlotFiller.InsertNop(Code, call));
        }
    }

    /// <summary>Whether a callee always puts its result in a register unread. Passing an unused argument is no mistake.</summary>
    private bool Overwrites(Routine callee, Register register)
    {
        var location = Locations.Start.Locate(register);
        var isOnlyResult = Locations.Results.Contains(register) && !Locations.Arguments.Contains(register);
        var isAlwaysWritten = callee.Exit?[location].Has(Provenance.Unset | Provenance.Kept) == false;
        return isOnlyResult && isAlwaysWritten && !callee.Inputs.Contains(location);
    }

    private string? EvidenceAgainst(CodeNode jump, CodeNode slot)
    {
        var isBranchTarget = jump.Effects.AlwaysLeaves && slot.Has(ReferenceKinds.BranchedTo);
        var startsAnotherBlock = isBranchTarget && jump.Effects.Target != slot.Address && slot.Next is { IsLabelled: false };
        if (startsAnotherBlock && Matters(jump, slot))
        {
            var block = slot.Label is null ? "the next block" : $"'{slot.Label}'";
            return $"the {slot.Mnemonic} that starts {block} runs in it";
        }

        var skipsOnlyTheSlot = jump.Effects.Target == slot.Instruction.NextAddress;
        if (!skipsOnlyTheSlot)
        {
            return null;
        }

        if (jump is { Effects: { Jump.IsGuarded: true, Annuls: false }, IsWholeStatement: true } && !slot.IsLabelled)
        {
            return $"the {slot.Mnemonic} that it is meant to skip runs in it either way";
        }

        return isBranchTarget ? $"the {slot.Mnemonic} that it is meant to skip runs in it" : null;
    }

    private bool PassesArgument(CodeNode slot, Routine callee) => slot.Effects.Writes.Exists(
        register => callee.Inputs.Contains(Locations.Start.Locate(register)) && Locations.Arguments.Contains(register));

    private bool HeldArgumentAtEntry(int location) => Locations.NameAtEntry(location) is { } name && Locations.Arguments.Contains(name);

    private bool GivesLiveResult(Routine callee, CodeNode? back) =>
        Locations.Results.Any(register => Changes(callee, register) && Code.IsLive(register, back));

    private bool Changes(Routine callee, Register register)
    {
        var location = Locations.Start.Locate(register);
        return callee.Exit is { } exit && callee.Changes(location, exit[location]);
    }

    /// <summary>Whether running the slot on the way to the jump's target changes anything there.</summary>
    private bool Matters(CodeNode jump, CodeNode slot)
    {
        if (slot.Effects.Stores)
        {
            return true;
        }

        if (jump.Effects.Transfer!.Kind == TransferKind.Return)
        {
            return slot.Effects.Writes.Exists(Locations.Results.Contains);
        }

        return Code.At(jump.Effects.Target) is { } target && slot.Effects.Writes.Exists(register => Code.IsLive(register, target));
    }

    private void Forgotten(CodeNode jump, string evidence) => Report(
        Rules.ForgottenSlot,
        jump,
        $"{jump.Mnemonic} has a delay slot, and {evidence}; put a nop after the {jump.Mnemonic}",
        SlotFiller.InsertNop(Code, jump));
}

using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Checks what follows each delayed jump. These rules need no flow, so they hold in a program with errors too.</summary>
internal sealed class DelaySlotRules(ProgramCode code, Findings findings)
{
    public void Check()
    {
        foreach (var node in code.Written)
        {
            code.Cancellation.ThrowIfCancellationRequested();

            // A synthetic that goes on after its jump has filled the slot itself.
            if (node.Effects.HasSlot && node.Next is not { StartsStatement: false } && !EndsTrap(node))
            {
                Check(node, node.Next?.Placement.Section == node.Placement.Section ? node.Next : null);
            }
        }
    }

    /// <summary>A jump that changes the register bank too is a return from a trap, which belongs in a slot and has none to fill.</summary>
    private static bool EndsTrap(CodeNode node) => node is { IsInSlot: true, Effects: { Jump: not null, ChangesBank: true } };

    /// <summary>After a jump that never comes back, a label that no branch uses, on code that goes on, can only start a routine.</summary>
    private static bool StartsUncalledRoutine(CodeNode jump, CodeNode slot)
    {
        var hasUnusedLabel = slot.Label is not null && !slot.Has(ReferenceKinds.BranchedTo);
        var goesOn = slot is { Effects.IsNop: false, Next.IsLabelled: false };
        return jump.Effects.AlwaysLeaves && hasUnusedLabel && goesOn;
    }

    private void Check(CodeNode jump, CodeNode? slot)
    {
        if (slot is null)
        {
            CheckMissing(jump);
            return;
        }

        if (slot.Placement.IsDeliberate)
        {
            return;
        }

        if (slot.IsRoutineEntry || StartsUncalledRoutine(jump, slot))
        {
            var routine = slot.Label is null ? "another routine" : $"'{slot.Label}'";
            Unfilled(jump, $"the first instruction of {routine} would run in it");
        }
        else if (!slot.IsWholeStatement && !slot.IsFaulty)
        {
            var words = Numerals.Decimal(slot.Placement.Length / code.Machine.Instructions.UnitCells);
            findings.Report(
                Rules.SplitInSlot,
                slot,
                $"this {slot.Mnemonic} takes {words} words, and only the first is in the delay slot of {jump.Mnemonic}; "
                + $"move it before the {jump.Mnemonic}, and fill the slot with a nop",
                SlotFiller.Hoist(code, jump, slot));
        }
        else if (slot.Effects.Jump is not null && !EndsTrap(slot))
        {
            findings.Report(
                Rules.TransferInSlot,
                slot,
                $"{slot.Mnemonic} is in the delay slot of {jump.Mnemonic}, so it would take effect one instruction after that jump; "
                + "put a nop between them",
                SlotFiller.InsertNop(code, jump));
        }
    }

    private void CheckMissing(CodeNode jump)
    {
        var after = code.OtherAt(jump.Instruction.NextAddress);
        if (after is not { } other || other.Section != jump.Placement.Section)
        {
            if (!jump.Module.IsCutShort)
            {
                Unfilled(jump, "nothing comes after it");
            }
        }
        else if (other is { Kind: not ContentKind.Unknown, IsDeliberate: false })
        {
            Unfilled(jump, $"the {(other.Kind == ContentKind.Padding ? "padding" : "data")} after it would run as an instruction");
        }
    }

    private void Unfilled(CodeNode jump, string consequence) => findings.Report(
        Rules.UnfilledSlot,
        jump,
        $"{jump.Mnemonic} has a delay slot, but {consequence}; put a nop after it",
        SlotFiller.InsertNop(code, jump));
}

using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Checks that a routine gives back what it was lent: the return address, the stack and its caller's registers.</summary>
internal sealed class ReturnChecks(FlowContext context) : FlowCheck(context)
{
    public override void Returning(in Visit visit, in JumpTarget target, Known imbalance)
    {
        var (routine, node, state) = visit;

        // A return from the wrong bank, or through one, is for the machine's own rules to explain.
        var isInWrongBank = !state.IsInEntryBank || (target.Register is { Selector: not null } && Locations.NameAtEntry(target.Location) != routine.Link);
        if (routine.Kind == RoutineKind.Fragment || isInWrongBank)
        {
            return;
        }

        var thief = target.Source.Value.Kind == KnownKind.Link ? Code.Nodes[target.Source.Value.Base] : target.IsStaleLink ? target.Source.Cause : null;
        if (thief is not null)
        {
            var link = thief.Link?.Name ?? "the return address";
            Report(
                Rules.LostReturnAddress,
                node,
                $"the {thief.Mnemonic} on {thief.Where(node)} overwrote {link}, so this goes back there instead of to the caller; "
                + $"save {link} before it, and restore it before returning");
        }
        else if (imbalance != default && (Locations.Convention.IsBinding || Locations.LinkIsOnStack || routine.Kind == RoutineKind.Public))
        {
            var (pointer, amount) = (Locations.Convention.StackPointer, (long)imbalance.Number);
            Report(Rules.UnbalancedStack, node, imbalance.Kind == KnownKind.Uneven
                ? $"the paths to this return move {pointer} by different amounts; undo each push on every path"
                : $"{pointer} is {Numerals.Decimal(Math.Abs(amount))} {(amount < 0 ? "below" : "above")} where it was when {routine.Name} was entered; "
                + "match each push with a pop");
        }
        else if (routine is { Kind: RoutineKind.Public, NamesRegisters: false })
        {
            CheckCalleeSaved(visit);
        }
    }

    private void CheckCalleeSaved(in Visit visit)
    {
        foreach (var register in Locations.CalleeSaved)
        {
            var location = visit.State.Locate(register);
            var fact = visit.State[location];
            if (location != Locations.StackPointer && register != visit.Routine.Link && visit.Routine.Changes(location, fact)
                && !fact.Has(Provenance.Returned | Provenance.Clobbered) && !Context.Findings.Has(fact.Cause!))
            {
                Report(Rules.NotRestored, fact.Cause!,
                    $"{visit.Routine.Name} changes {register}, which belongs to its caller; save and restore it, or use another register");
            }
        }
    }
}

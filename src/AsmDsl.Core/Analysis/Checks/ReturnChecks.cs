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
        var isThroughWrongBank = target.Register is { Selector: not null } && Locations.NameAtEntry(target.Location) != routine.Link;
        if (routine.Kind == RoutineKind.Fragment || !state.IsInEntryBank || isThroughWrongBank)
        {
            return;
        }

        var mustBalance = Locations.Convention.IsBinding || Locations.LinkIsOnStack || routine.Kind == RoutineKind.Public;
        if (OverwriterOf(target) is { } call)
        {
            var link = (call.Link ?? Locations.Link)?.Name ?? "the return address";
            Report(
                Rules.LostReturnAddress,
                node,
                $"the {call.Mnemonic} on {call.Where(node)} overwrote {link}, so this goes back there instead of to the caller; "
                + $"save {link} before it, and restore it before returning",
                Code.Machine.Advisor.KeepReturnAddress(Code, routine));
        }
        else if (imbalance != default && mustBalance)
        {
            Report(Rules.UnbalancedStack, node, Describe(imbalance, routine));
        }
        else if (routine is { Kind: RoutineKind.Public, NamesRegisters: false })
        {
            CheckCalleeSaved(visit);
        }
    }

    /// <summary>The call or trap whose return address a return would use in place of the routine's own, if any.</summary>
    private CodeNode? OverwriterOf(in JumpTarget target) => target switch
    {
        { Source.Value.Kind: KnownKind.Link } => Code.Nodes[target.Source.Value.Base],
        { IsStaleLink: true } => target.Source.Cause,

        // It was saved too late, and comes straight from memory.
        { Register: null, Value.Kind: KnownKind.Link } => Code.Nodes[target.Value.Base],
        _ => null,
    };

    private string Describe(Known imbalance, Routine routine)
    {
        var pointer = Locations.Convention.StackPointer;
        if (imbalance.Kind == KnownKind.Uneven)
        {
            return $"the paths to this return move {pointer} by different amounts; undo each push on every path";
        }

        var amount = (long)imbalance.Number;
        var side = amount < 0 ? "below" : "above";
        return $"{pointer} is {Numerals.Decimal(Math.Abs(amount))} {side} where it was when {routine.Name} was entered; "
            + "match each push with a pop";
    }

    private void CheckCalleeSaved(in Visit visit)
    {
        var (routine, _, state) = visit;
        foreach (var register in Locations.CalleeSaved)
        {
            var location = state.Locate(register);
            var hasRuleOfItsOwn = location == Locations.StackPointer || register == routine.Link;
            var fact = state[location];
            if (hasRuleOfItsOwn || !routine.Changes(location, fact))
            {
                continue;
            }

            var isCalleesDoing = fact.Has(Provenance.Returned | Provenance.Clobbered);
            if (!isCalleesDoing && !Context.Findings.Has(fact.Cause!))
            {
                Report(
                    Rules.NotRestored,
                    fact.Cause!,
                    $"{routine.Name} changes {register}, which belongs to its caller; save and restore it, or use another register");
            }
        }
    }
}

using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Finds a branch on CTR when nothing has set it, or when a call may have changed it.</summary>
internal sealed class CountCheck(FlowContext context, PowerPcCpu cpu) : FlowCheck(context)
{
    // One mistake gives one warning. The cause is the routine that left CTR unset, or the call.
    private readonly HashSet<object> reported = [];

    public override void Reading(in Visit visit, Register register, int location)
    {
        var (routine, node, state) = visit;
        if (register != cpu.Ctr)
        {
            return;
        }

        var fact = state[location];
        var startsWithoutCount = routine is { Kind: RoutineKind.Start or RoutineKind.Public, NamesRegisters: false };
        if (fact.IsUnset && startsWithoutCount && node.Effects.Jump is not null && reported.Add(routine))
        {
            Report(Rules.UnsetRegister, node, $"{node.Mnemonic} uses ctr, which {routine.Name} has not written; set it with mtctr first");
        }

        var isFromCall = fact.IsOnly(Provenance.Clobbered | Provenance.Returned) && fact.Cause is not null;
        if (isFromCall && Context.Callees.TryGetValue(fact.Cause!, out var callee) && reported.Add(fact.Cause!))
        {
            Report(Rules.LostToCall, node,
                $"ctr is read here, but the call of {callee.Name} on {fact.Cause!.Where(node)} may have changed it; "
                + "count in one of r14 to r31");
        }
    }
}

using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>Checks the use of register windows and frames, and of %y by division.</summary>
internal sealed class SparcChecks(FlowContext context, SparcMachine machine) : FlowCheck(context)
{
    private const int WindowBytes = 64, FrameAlignment = 8, UsualFrame = 96;

    private readonly SparcCpu cpu = machine.Cpu;
    private readonly Register i0 = machine.Cpu.R[24], fp = machine.Cpu.R[30], i7 = machine.Cpu.R[31];

    /// <summary>The results in the wrong window that wait for <see cref="Finish"/>, when the callers are known.</summary>
    private readonly Dictionary<Routine, (CodeNode Cause, string Message)> strays = [];

    public override void Reading(in Visit visit, Register register, int location)
    {
        var dividesByUnsetY = register == cpu.Y && visit.State[location].IsUnset && visit.Node.Mnemonic.Contains("div");
        if (dividesByUnsetY && visit.Routine is { Kind: not RoutineKind.Fragment, Escapes: false })
        {
            Report(
                Rules.AssumedZero,
                visit.Node,
                $"{visit.Node.Mnemonic} takes the high word of its dividend from %y, which {visit.Routine.Name} has not written; "
                + "write %y first");
        }
    }

    public override void Executed(in Visit visit)
    {
        if (visit.Node.Instruction.Form.Mnemonic != "save" || !visit.Node.Effects.Writes.Contains(cpu.Sp))
        {
            return;
        }

        var inner = visit.State[cpu.Sp].Value;
        var outer = visit.State[fp].Value;
        var isSizeKnown = inner.Kind is KnownKind.Entry or KnownKind.Constant && (inner.Kind, inner.Base) == (outer.Kind, outer.Base);
        if (!isSizeKnown || !visit.Node.Effects.Reads.Contains(cpu.Sp))
        {
            return;
        }

        long size = (int)(outer.Number - inner.Number);
        if (size < WindowBytes || size % FrameAlignment != 0)
        {
            var frame = $"a frame of {Numerals.Decimal(size)} bytes";
            var fault = size switch
            {
                <= 0 => "the stack grows down, so a frame's size must be subtracted from %sp",
                < WindowBytes => $"{frame} cannot hold the {WindowBytes} bytes of its register window",
                _ => $"{frame} leaves %sp misaligned, as it must be a multiple of {FrameAlignment}",
            };
            var better = Bits.AlignUp(Math.Abs(size) < WindowBytes ? UsualFrame : Math.Abs(size), FrameAlignment);
            Report(Rules.BadFrame, visit.Node, $"{fault}; use -{Numerals.Decimal(better)}");
        }
    }

    public override void Returning(in Visit visit, in JumpTarget target, Known imbalance)
    {
        var (routine, node, state) = visit;
        var hasNoCaller = routine.Kind == RoutineKind.Start && machine.IsSupervisor;
        if (routine.Kind == RoutineKind.Fragment || hasNoCaller || routine.Link != cpu.O7)
        {
            return;
        }

        var isThroughLink = Locations.NameAtEntry(target.Location) == cpu.O7;
        var hasSaved = state.Bank < Locations.Start.Bank;
        var isDeliberate = target.Source.Has(Provenance.Computed | Provenance.Loaded);
        var isThroughStaleO7 = target.Register == cpu.O7 && !isThroughLink && !isDeliberate;
        var isThroughUnsetI7 = target.Register == i7 && !isThroughLink && target.Source.IsUnset;
        if (isThroughStaleO7 && state.Bank <= Locations.Start.Bank)
        {
            Report(Rules.WrongReturn, node,
                "after a save the return address is in %i7, but retl uses %o7; write ret, with restore in its delay slot");
        }
        else if (isThroughUnsetI7 && !hasSaved)
        {
            Report(Rules.WrongReturn, node,
                $"ret uses %i7, but with no save in effect the return address of {routine.Name} is in %o7; write retl, or save first");
        }
        else if (!state.IsInEntryBank)
        {
            Report(Rules.UnbalancedWindow, node, hasSaved
                ? $"a path through {routine.Name} returns here with a save that no restore has undone; put restore in the delay slot"
                : $"a path through {routine.Name} returns here with a restore that has no save; remove it");
        }
        else
        {
            CheckResult(visit, hadWindow: target.Register == i7);
        }
    }

    /// <summary>A routine that the program calls has a result only if some caller looks for one.</summary>
    public override void Finish()
    {
        var calls = Context.Callees.ToLookup(call => call.Value, call => call.Key);
        foreach (var stray in strays)
        {
            var isUsed = !calls.Contains(stray.Key) || calls[stray.Key].Any(call => Code.IsLive(cpu.O0, call.Next?.Next));
            if (isUsed)
            {
                Report(Rules.WrongWindow, stray.Value.Cause, stray.Value.Message);
            }
        }
    }

    /// <summary>Whether nothing reads a value, and it is neither a by-product nor made in a slot for the sake of another path.</summary>
    private static bool IsWasted(in Fact fact)
    {
        var isUnread = fact.Has(Provenance.Unread) && fact.IsOnly(Provenance.Computed | Provenance.Loaded);
        return isUnread && fact.Cause is { Effects.Writes.Count: 1 } and not { IsInSlot: true, Previous.Effects.Jump.IsGuarded: true };
    }

    /// <summary>Finds a value that was put in %o0 or %i0 for nothing, when it would have been the result in the other.</summary>
    private void CheckResult(in Visit visit, bool hadWindow)
    {
        var (routine, _, state) = visit;
        var inner = state[Locations.Of(cpu.O0, Locations.Start.Bank - SparcCpu.WindowSlots)];
        var stray = hadWindow && !IsWasted(state[i0]) ? inner : state[i0];
        var isVoid = routine.Entry.Signature?.Contains(" void ") == true;
        var answersInO0 = !isVoid && !routine.NamesRegisters;
        var hasResult = !state[cpu.O0].IsOnly(Provenance.Unset | Provenance.Kept);
        if (!answersInO0 || hasResult || !IsWasted(stray))
        {
            return;
        }

        var message = stray == inner
            ? "this %o0 is lost when the window is restored; the caller sees %i0 as its %o0, so put the result there"
            : "this %i0 is in the caller's own window, and the caller looks for the result in %o0; put it there";
        if (routine.Kind == RoutineKind.Private)
        {
            strays[routine] = (stray.Cause!, message);
        }
        else
        {
            Report(Rules.WrongWindow, stray.Cause!, message);
        }
    }
}

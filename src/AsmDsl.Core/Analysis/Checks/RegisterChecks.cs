using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Finds reads of registers and flags that hold nothing of use: never written, or overwritten by a call.</summary>
internal sealed class RegisterChecks(FlowContext context) : FlowCheck(context)
{
    private readonly HashSet<(object Cause, int Location)> reported = [];
    private readonly List<(Routine Routine, CodeNode Node, Register Register)> inherited = [];

    public override void Reading(in Visit visit, Register register, int location)
    {
        var (fact, node) = (visit.State[location], visit.Node);
        if (!fact.IsUnset && !fact.Has(Provenance.Clobbered))
        {
            return;
        }

        if (register.Role is RegisterRole.Flag)
        {
            CheckFlag(visit, fact);
        }
        else if (register.Role is RegisterRole.General or RegisterRole.Float && node.Effects.Transfer?.Kind != TransferKind.Return)
        {
            if (fact.IsUnset)
            {
                CheckUnset(visit, register, location);
            }
            else if ((fact.IsOnly(Provenance.Clobbered) || node.Index <= fact.Cause!.Index) && Uses(visit, register))
            {
                // Lost on only some paths, it counts when it is carried round a loop; otherwise the paths may exclude each other.
                CheckClobbered(node, register, location, fact.Cause!);
            }
        }
    }

    /// <summary>Judges the registers that routines expect to be given, now that it is known whether anything else could call them.</summary>
    public override void Finish()
    {
        var start = Context.Routines.Values.FirstOrDefault(routine => routine.Kind == RoutineKind.Start);
        if (start is null || (start.Exit is not null && !Code.Machine.Linking.EntryNames.Contains(start.Entry.Label)))
        {
            return;
        }

        // Without a zero register, one that is never written is how a program gets its zeros.
        var hasZero = Code.Machine.Registers.All.Any(register => register.Role == RegisterRole.Zero);
        var written = new HashSet<int>(Code.Written.SelectMany(node => node.Effects.Writes).Concat(Locations.Results).Select(register => register.Slot));
        foreach (var (routine, node, register) in inherited)
        {
            if (hasZero && !written.Contains(register.Slot))
            {
                Report(Rules.UnsetRegister, node, $"{register} is read here, but nothing in the program writes it; give it a value first, or check its name");
            }
            else if (routine == start)
            {
                Report(Rules.AssumedZero, node, $"{register} is read before anything has written it, so this relies on its starting as zero");
            }
        }
    }

    /// <summary>Whether the value matters: it is not only being saved, or having some of its bits replaced.</summary>
    private bool Uses(in Visit visit, Register register)
    {
        var (ops, effects, state) = (visit.Node.Block.Ops, visit.Node.Effects, visit.State);
        var read = Array.FindIndex(ops, op => op.Kind == OpKind.Read && op.Register == register);
        var users = ops.Where(op => op.A == read || op.B == read || op.C == read).ToList();
        var isMerged = read >= 0 && effects.Writes.Contains(register) && users.TrueForAll(op => op.Kind == OpKind.And) && ops.Any(op => op.Kind == OpKind.Or);
        var isPushed = effects.Stores && effects.Reads.Exists(
            other => other != register && (other == Locations.Convention.StackPointer || state[other].Value.OffsetFrom(Locations.StackPointer, other.Width) is not null));
        var isSaved = effects.Stores && register.Selector is null && visit.Routine.Kind != RoutineKind.Start
            && users.TrueForAll(op => op.Kind == OpKind.Store && op.B == read);
        var isHalf = effects.Stores && users.TrueForAll(op => op.Kind == OpKind.Resize && op.Width > register.Width);
        return read < 0 || !(isMerged || isPushed || isSaved || isHalf);
    }

    private void CheckFlag(in Visit visit, in Fact fact)
    {
        var (routine, node) = (visit.Routine, visit.Node);
        var startsBlank = routine.Kind is RoutineKind.Start or RoutineKind.Public || (routine.Kind == RoutineKind.Private && Locations.Convention.IsBinding);
        if (node.Effects.Jump is not { IsGuarded: true })
        {
            return;
        }

        if (fact.IsUnset && startsBlank && !routine.Escapes && !routine.NamesRegisters && reported.Add((routine, -1)))
        {
            Report(Rules.UnsetFlags, node, $"{node.Mnemonic} tests condition codes that nothing before it has set; compare first, or use an instruction that sets them");
        }
        else if (fact.IsOnly(Provenance.Clobbered) && reported.Add((fact.Cause!, -1)))
        {
            Report(Rules.LostToCall, node, $"{node.Mnemonic} tests condition codes that the call on {fact.Cause!.Where(node)} may have changed; compare after the call");
        }
    }

    private void CheckUnset(in Visit visit, Register register, int location)
    {
        var (routine, node, name) = (visit.Routine, visit.Node, Locations.NameAtEntry(location));
        var isGiven = name is not null && (location == Locations.StackPointer || name == routine.Link || Locations.Arguments.Contains(name)
            || Code.Machine.Advisor.Preset.Contains(name) || routine.NamesRegisters);
        if (isGiven || routine.Kind == RoutineKind.Fragment || routine.Escapes || !Uses(visit, register) || !reported.Add((routine, location)))
        {
            return;
        }

        if (name is null)
        {
            Report(Rules.UnsetRegister, node, $"{register} is read here, but nothing has written it in this register window; give it a value first, or check its name");
        }
        else if (routine.Kind == RoutineKind.Public && (Locations.CallerSaved.Contains(name) || name.Selector is not null))
        {
            Report(
                Rules.UnsetRegister,
                node,
                $"{register} is read here, but {routine.Name} has not written it and it holds no argument; give it a value first, or check its name");
        }
        else
        {
            inherited.Add((routine, node, register));
        }
    }

    private void CheckClobbered(CodeNode node, Register register, int location, CodeNode call)
    {
        if (!reported.Add((call, location)) || !Context.Callees.TryGetValue(call, out var callee))
        {
            return;
        }

        if (Locations.CalleeSaved.Contains(register) && callee.Exit?[Locations.Start.Locate(register)].Cause is { } culprit)
        {
            Report(
                Rules.NotRestored,
                culprit,
                $"{callee.Name} changes {register}, which its caller still needs on {node.Where(culprit)}; save and restore it, or use another register");
        }
        else
        {
            Report(
                Rules.LostToCall,
                node,
                $"{register} is read here, but the call of {callee.Name} on {call.Where(node)} may have changed it; keep the value where calls preserve it");
        }
    }
}

using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Finds reads of registers and flags that hold nothing of use: never written, or overwritten by a call.</summary>
internal sealed class RegisterChecks(FlowContext context) : FlowCheck(context)
{
    private const int AllFlags = -1;
    private const string GiveItAValue = "give it a value first, or check its name";

    // One mistake gives one warning. The cause is the routine that left a location unset, or the call that overwrote it.
    private readonly HashSet<(object Cause, int Location)> reported = [];

    // Reads of registers that a routine may have been given by its callers.
    private readonly List<(Routine Routine, CodeNode Node, Register Register)> inherited = [];

    public override void Reading(in Visit visit, Register register, int location)
    {
        var fact = visit.State[location];
        var node = visit.Node;
        if (!fact.IsUnset && !fact.Has(Provenance.Clobbered))
        {
            return;
        }

        if (register.Role is RegisterRole.Flag)
        {
            CheckFlag(visit, register, fact);
            return;
        }

        var holdsData = register.Role is RegisterRole.General or RegisterRole.Float;
        if (!holdsData || node.Effects.Transfer?.Kind == TransferKind.Return)
        {
            return;
        }

        if (fact.IsUnset)
        {
            CheckUnset(visit, register, location);
            return;
        }

        // Lost on only some paths, it counts when it is carried round a loop; otherwise the paths may exclude each other.
        var isSurelyLost = fact.IsOnly(Provenance.Clobbered) || node.Index <= fact.Cause!.Index;
        if (isSurelyLost && Uses(visit, register))
        {
            CheckClobbered(node, register, location, fact.Cause!);
        }
    }

    /// <summary>
    /// Judges the registers that routines expect to be given, now that it is known whether anything else could call them.
    /// </summary>
    public override void Finish()
    {
        var start = Context.Routines.Values.FirstOrDefault(routine => routine.Kind == RoutineKind.Start);
        var mayBeARoutine = start is { Exit: not null } && !Code.Machine.Linking.EntryNames.Contains(start.Entry.Label);
        if (start is null || mayBeARoutine)
        {
            return;
        }

        // Without a zero register, one that is never written is how a program gets its zeros.
        var hasZero = Code.Machine.Registers.All.Any(register => register.Role == RegisterRole.Zero);
        var writtenRegisters = Code.Written.SelectMany(node => node.Effects.Writes).Concat(Locations.Results);
        var written = new HashSet<int>(writtenRegisters.Select(register => register.Slot));
        foreach (var (routine, node, register) in inherited)
        {
            // The zero register is no help to floating point.
            var hasOtherZero = hasZero && register.Role != RegisterRole.Float;
            if (hasOtherZero && !written.Contains(register.Slot))
            {
                Report(Rules.UnsetRegister, node, $"{register} is read here, but nothing in the program writes it; {GiveItAValue}");
            }
            else if (routine == start)
            {
                Report(
                    Rules.AssumedZero,
                    node,
                    $"{register} is read before anything has written it, so this relies on its starting as zero");
            }
        }
    }

    /// <summary>Whether an operation masks out just the low byte or two, which is what storing zero in them comes to.</summary>
    private static bool ClearsLowPart(Op mask, Op[] ops) =>
        mask.Kind == OpKind.And
        && ops[mask.B] is { Kind: OpKind.Constant } constant
        && (~constant.Immediate & Bits.Mask(mask.Width)) is byte.MaxValue or ushort.MaxValue;

    /// <summary>Whether a flag decides if an instruction jumps, or if it runs at all.</summary>
    private static bool DecidesOn(CodeNode node, Register flag) => node.Block.Predicate is { } predicate
        ? node.Block.Ops.Take(predicate.Index + 1).Any(op => op.Target == flag)
        : node.Effects.Jump is { IsGuarded: true };

    /// <summary>Whether the value matters: it is not only being saved, or having some of its bits replaced.</summary>
    private bool Uses(in Visit visit, Register register)
    {
        var ops = visit.Node.Block.Ops;
        var read = Array.FindIndex(ops, op => op.Kind == OpKind.Read && op.Register == register);
        if (read < 0)
        {
            // A service reads it.
            return true;
        }

        var effects = visit.Node.Effects;
        var users = ops.Where(op => op.A == read || op.B == read || op.C == read).ToList();
        var isOnlyMasked = users.TrueForAll(op => op.Kind == OpKind.And);
        var fillsOrClears = ops.Any(op => op.Kind == OpKind.Or) || users.TrueForAll(op => ClearsLowPart(op, ops));
        var isPartlyReplaced = isOnlyMasked && effects.Writes.Contains(register) && fillsOrClears;
        if (!effects.Stores)
        {
            return !isPartlyReplaced;
        }

        var state = visit.State;
        var isPushed = effects.Reads.Exists(other => other != register && PointsAtStack(state, other));
        var mayBeCallers = register.Selector is null && visit.Routine.Kind != RoutineKind.Start;
        var isSaved = mayBeCallers && users.TrueForAll(op => op.Kind == OpKind.Store && op.B == read);
        var isHalfOfPair = users.TrueForAll(op => op.Kind == OpKind.Resize && op.Width > register.Width);
        return !(isPartlyReplaced || isPushed || isSaved || isHalfOfPair);
    }

    private bool PointsAtStack(FlowState state, Register register) =>
        register == Locations.Convention.StackPointer
        || state[register].Value.OffsetFrom(Locations.StackPointer, register.Width) is not null;

    /// <summary>Whether a routine cannot have been given anything in the condition codes.</summary>
    private bool StartsWithoutFlags(Routine routine) => routine switch
    {
        { Escapes: true } or { NamesRegisters: true } => false,
        { Kind: RoutineKind.Start or RoutineKind.Public } => true,
        { Kind: RoutineKind.Private } => Locations.Convention.IsBinding,
        _ => false,
    };

    /// <summary>Whether a location has a value when a routine is entered.</summary>
    private bool IsGiven(Routine routine, int location)
    {
        if (Locations.NameAtEntry(location) is not { } name)
        {
            return false;
        }

        var isInConvention = location == Locations.StackPointer || name == routine.Link || Locations.Arguments.Contains(name);
        return isInConvention || Code.Machine.Advisor.Preset.Contains(name) || routine.NamesRegisters;
    }

    private void CheckFlag(in Visit visit, Register flag, in Fact fact)
    {
        var node = visit.Node;
        if (!DecidesOn(node, flag))
        {
            return;
        }

        if (fact.IsUnset && StartsWithoutFlags(visit.Routine) && reported.Add((visit.Routine, AllFlags)))
        {
            Report(
                Rules.UnsetFlags,
                node,
                $"{node.Mnemonic} tests condition codes that nothing before it has set; "
                + "compare first, or use an instruction that sets them",
                Code.Machine.Advisor.SetFlagsFor(node));
        }
        else if (fact.IsOnly(Provenance.Clobbered) && reported.Add((fact.Cause!, AllFlags)))
        {
            Report(
                Rules.LostToCall,
                node,
                $"{node.Mnemonic} tests condition codes that the call on {fact.Cause!.Where(node)} may have changed; "
                + "compare after the call");
        }
    }

    private void CheckUnset(in Visit visit, Register register, int location)
    {
        var (routine, node, _) = visit;
        var canBeJudged = routine is { Kind: not RoutineKind.Fragment, Escapes: false } && !IsGiven(routine, location);
        if (!canBeJudged || !Uses(visit, register) || !reported.Add((routine, location)))
        {
            return;
        }

        // With no signature, an exported routine may have an agreement with callers elsewhere about registers outside the windows.
        var name = Locations.NameAtEntry(location);
        var isOnlyExported = routine is { Kind: RoutineKind.Public, Entry.Signature: null };
        var mayBeAgreed = name is { Selector: null } && (name.Role == RegisterRole.Float || !Locations.CallerSaved.Contains(name));
        if (isOnlyExported && mayBeAgreed)
        {
            return;
        }

        if (name is null)
        {
            Report(
                Rules.UnsetRegister,
                node,
                $"{register} is read here, but nothing has written it in this register window; {GiveItAValue}");
        }
        else if (routine.Kind == RoutineKind.Public && (Locations.CallerSaved.Contains(name) || name.Selector is not null))
        {
            Report(
                Rules.UnsetRegister,
                node,
                $"{register} is read here, but {routine.Name} has not written it and it holds no argument; {GiveItAValue}");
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
                $"{callee.Name} changes {register}, which its caller still needs on {node.Where(culprit)}; "
                + "save and restore it, or use another register");
        }
        else
        {
            Report(
                Rules.LostToCall,
                node,
                $"{register} is read here, but the call of {callee.Name} on {call.Where(node)} may have changed it; "
                + "keep the value where calls preserve it");
        }
    }
}

using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>What running one instruction showed about where control goes.</summary>
/// <param name="Stops">It certainly halts or faults.</param>
/// <param name="Jumps">Whether it jumps, or null if that depends.</param>
/// <param name="Target">Where to.</param>
internal readonly record struct Outcome(bool Stops, bool? Jumps, JumpTarget Target);

/// <summary>Runs an instruction's IR on what is known, in place of on numbers.</summary>
internal sealed class Stepper(FlowContext context)
{
    private const int LongestInstruction = 12;

    private readonly Locations locations = context.Locations;
    private Known[] values = new Known[64];

    /// <summary>Notes that a register's value has been used.</summary>
    public static void Use(in Visit visit, int location)
    {
        var fact = visit.State[location];
        if (fact.Has(Provenance.Unset | Provenance.Kept))
        {
            visit.Routine.Inputs.Add(location);
        }

        if (fact.Has(Provenance.Unread))
        {
            visit.State[location] = fact with { Provenance = fact.Provenance & ~Provenance.Unread };
        }
    }

    /// <summary>Notes that something has been called that may use any argument.</summary>
    public void UseArguments(in Visit visit)
    {
        foreach (var register in locations.Arguments)
        {
            Use(visit, visit.State.Locate(register));
        }
    }

    public Outcome Run(in Visit visit, FlowCheck[] checks)
    {
        var ops = visit.Node.Block.Ops;
        values = values.Length < ops.Length ? new Known[ops.Length] : values;
        visit.State.IsDoubtful &= visit.Node.Effects.IsNop;
        var (outcome, source) = (new Outcome(false, false, default), default(JumpTarget));
        for (var i = 0; i < ops.Length && !outcome.Stops; i++)
        {
            var op = ops[i];
            var happens = Happens(visit.Node, op);
            values[i] = default;
            switch (op.Kind)
            {
                case OpKind.Constant:
                    values[i] = Known.Of(op.Immediate);
                    break;
                case OpKind.Read:
                    var location = Read(visit, op.Register, checks);
                    values[i] = visit.State[location].Value;
                    source = op.Register.Role is RegisterRole.General or RegisterRole.Control && source.Register is null
                        ? new(default, op.Register, location, visit.State[location])
                        : source;
                    break;
                case < OpKind.Read:
                    values[i] = Known.Apply(op, values[op.A], op.B < 0 ? default : values[op.B], op.C < 0 ? default : values[op.C]);
                    break;
                case var _ when happens == false:
                    break;
                case OpKind.Write:
                    Write(visit, op, isCertain: happens == true);
                    break;
                case OpKind.Load or OpKind.Store:
                    values[i] = Access(visit, op, happens == true ? checks : []);
                    break;
                case OpKind.Jump:
                    var isOnlyJump = outcome.Jumps == false;
                    outcome = new Outcome(false, happens, isOnlyJump ? (visit.Node.Effects.Loads ? default : source) with { Value = values[op.A] } : default);
                    break;
                case OpKind.Halt or OpKind.Fault:
                    visit.Routine.MayHalt |= happens == true || op.Kind == OpKind.Halt;
                    outcome = outcome with { Stops = happens == true };
                    break;
                case OpKind.Call when op.Target is Service { IsInvisible: false } service:
                    outcome = outcome with { Stops = CallOut(visit, service, checks) && happens == true };
                    break;
            }
        }

        foreach (var check in checks)
        {
            check.Executed(visit);
        }

        return outcome;
    }

    private static int Read(in Visit visit, Register register, FlowCheck[] checks)
    {
        var location = visit.State.Locate(register);
        foreach (var check in checks)
        {
            check.Reading(visit, register, location);
        }

        if (visit.Node.Effects.Stores && visit.State[location].Has(Provenance.Unset | Provenance.Kept))
        {
            visit.Routine.Saved.Add(location);
        }

        Use(visit, location);
        return location;
    }

    /// <summary>Whether a write is worked out from the register's old value. An and or an or may only be keeping some of its bits.</summary>
    private static bool BuildsOnItself(CodeNode node, in Op write) => node.Block.Ops[write.A].Kind is not (OpKind.And or OpKind.Or)
        && node.Effects is { Loads: false, ChangesBank: false, CallsOut: false } && write.Register.Role != RegisterRole.Flag
        && node.Effects.Reads.Contains(write.Register);

    /// <summary>Whether an operation takes effect, or null if that depends. A return that halts when there is no caller counts as a return.</summary>
    private bool? Happens(CodeNode node, in Op op) =>
        !op.IsGuarded || (op.Kind == OpKind.Jump && node.Effects.Jump is { IsGuarded: false }) ? true
        : op.Kind == OpKind.Halt && node.Effects.Transfer?.Kind == TransferKind.Return ? false
        : values[op.Guard].Constant is { } guard ? guard != 0
        : null;

    private void Write(in Visit visit, in Op op, bool isCertain)
    {
        var (node, location, value) = (visit.Node, visit.State.Locate(op.Register), values[op.A]);
        var old = visit.State[location];
        if (node.IsLink(op) && !context.Code.References.IsCallInName(node))
        {
            value = new Known(KnownKind.Link, value.Number, node.Index);
        }

        var history = value.Kind == KnownKind.Link && value.Base == node.Index ? Provenance.Linked
            : value == Known.EntryOf(location) ? Provenance.Kept
            : old.IsUnset && BuildsOnItself(node, op) ? Provenance.Accumulated
            : value.Kind == KnownKind.Loaded || (node.Effects.Loads && value.Kind != KnownKind.Entry) ? Provenance.Loaded
            : Provenance.Computed;
        var fact = new Fact(value, history | Provenance.Unread, node);
        visit.State[location] = isCertain ? fact : old.Join(fact);
    }

    private Known Access(in Visit visit, in Op op, FlowCheck[] checks)
    {
        var address = values[op.A];
        if (op.Space.IsHidden)
        {
            return default;
        }

        foreach (var check in checks)
        {
            check.Accessing(visit, op, address);
        }

        var stackOffset = address.OffsetFrom(locations.StackPointer, locations.Convention.WordWidth);
        if (op.Kind == OpKind.Load)
        {
            visit.Routine.ReadsStackArguments |= stackOffset >= (locations.LinkIsOnStack ? 1 : 0) && visit.Node.Effects.Jump is null;
            var isInTable = address.Kind is KnownKind.Indexed or KnownKind.Entry && stackOffset is null && context.Code.References.TableAt(address.Number).Any();
            return visit.State.Recall(address, op.Cells) ?? (isInTable ? new Known(KnownKind.TableEntry, address.Number) : new Known(KnownKind.Loaded));
        }

        var value = op.IsGuarded ? default : values[op.B];
        if (value.Kind == KnownKind.Entry)
        {
            visit.Routine.Saved.Add(value.Base);
        }

        visit.Routine.HasEffects |= stackOffset is not < 0;
        visit.State.Store(address, op.Cells, value);
        context.ModifiesCode |= checks.Length > 0 && op.Space == context.Code.Machine.CodeSpace && address.Constant is { } at && IsInInstruction(at);
        return default;
    }

    private bool IsInInstruction(ulong address) =>
        Enumerable.Range(0, LongestInstruction).Any(back => context.Code.At(address - (ulong)back)?.Instruction.Length > back);

    /// <summary>Calls the environment, and says whether that certainly ends the run.</summary>
    private bool CallOut(in Visit visit, Service service, FlowCheck[] checks)
    {
        var halts = service.Halts;
        if (service.HaltsWhen is { } exit && visit.State[exit.Register].Value.Low(exit.Width) is { } code)
        {
            halts = exit.Codes.Contains(code) ? Halting.Always : Halting.Never;
        }

        foreach (var register in service.Reads)
        {
            Read(visit, register, checks);
        }

        UseArguments(visit);
        foreach (var register in service.Writes)
        {
            visit.State[register] = new Fact(default, Provenance.Returned | Provenance.Unread, visit.Node);
        }

        visit.Routine.HasEffects = true;
        visit.Routine.MayHalt |= halts != Halting.Never;
        visit.State.IsDoubtful |= halts != Halting.Never;
        return halts == Halting.Always;
    }
}

using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Runs an instruction's IR on what is known, in place of on numbers: the transfer function of the flow analysis.</summary>
/// <remarks>
/// <para>
/// It changes the visit's state in place, and only ever adds to the routine's summary, so an instruction may be run many times.
/// An effect whose guard is not known may or may not happen: a write is joined with the old fact, and checks are not told of an access.
/// </para>
/// <para>It is not sound, and does not try to be. These heuristics keep it silent on correct code:</para>
/// <list type="bullet">
/// <item><b>A return is a return</b>, even on a machine where it halts if there is no caller (<see cref="Happens"/>).</item>
/// <item><b>Accumulating is not setting.</b> Adding to an unset register leaves it unset (<see cref="BuildsOnItself"/>).</item>
/// <item><b>Stored means saved.</b> A register that a storing instruction reads while it holds its entry value counts as saved,
/// and any later load of it counts as restoring it (<see cref="Read"/>, <see cref="Routine.Changes"/>).</item>
/// <item><b>Nothing aliases a save.</b> A store through an unknown pointer forgets no saved value (<see cref="FlowState.Store"/>).</item>
/// <item><b>A service may be the end.</b> After one that may halt, the state may be unreachable until an instruction other than a nop
/// shows that the writer expected to go on (<see cref="CallOut"/>).</item>
/// </list>
/// </remarks>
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

    /// <summary>Whether the condition of an instruction with a <see cref="Predicate"/> holds, or null if that depends.</summary>
    public static bool? ConditionHolds(CodeNode node, FlowState state)
    {
        var known = new Known[node.Block.Predicate!.Index + 1];
        for (var i = 0; i < known.Length; i++)
        {
            var op = node.Block.Ops[i];
            known[i] = op.Kind switch
            {
                OpKind.Constant => Known.Of(op.Immediate),
                OpKind.Read => state[op.Register].Value,
                _ => Known.Apply(op, known[op.A], known.ElementAtOrDefault(op.B), known.ElementAtOrDefault(op.C)),
            };
        }

        return known[known.Length - 1].Constant is { } bit ? bit != 0 : null;
    }

    /// <param name="visit">The instruction, and the state to change.</param>
    /// <param name="checks">The checks that watch.</param>
    /// <param name="conditionHolds">Whether to take any <see cref="Predicate"/> of the instruction as true.</param>
    public StepResult Run(in Visit visit, FlowCheck[] checks, bool conditionHolds = false)
    {
        var ops = visit.Node.Block.Ops;
        if (values.Length < ops.Length)
        {
            values = new Known[ops.Length];
        }

        visit.State.MayBeUnreachable &= visit.Node.Effects.IsNop;
        var result = new StepResult(Stops: false, Jumps: false, Target: default);

        // The first register that is read is taken for the one that a jump goes through.
        JumpTarget source = default;
        for (var i = 0; i < ops.Length && !result.Stops; i++)
        {
            var op = ops[i];
            var happens = Happens(visit.Node, op);
            values[i] = default;
            switch (op.Kind)
            {
                case OpKind.Constant:
                    // A faulty operand is zero only because it had to be something.
                    values[i] = visit.Node.IsFaulty ? default : Known.Of(op.Immediate);
                    break;
                case OpKind.Read:
                    var location = Read(visit, op.Register, checks);
                    var fact = visit.State[location];
                    values[i] = fact.Value;
                    if (source.Register is null && op.Register.Role is RegisterRole.General or RegisterRole.Control)
                    {
                        source = new JumpTarget(default, op.Register, location, fact);
                    }

                    break;
                case < OpKind.Read:
                    values[i] = Known.Apply(op, values[op.A], ValueAt(op.B), ValueAt(op.C));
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
                    var isOnlyJump = result.Jumps == false;
                    var origin = visit.Node.Effects.Loads ? default : source;
                    result = new StepResult(Stops: false, happens, isOnlyJump ? origin with { Value = TargetOf(ops, op) } : default);
                    break;
                case OpKind.Halt or OpKind.Fault:
                    visit.Routine.MayHalt |= happens == true || op.Kind == OpKind.Halt;
                    result = result with { Stops = happens == true };
                    break;
                case OpKind.Call when op.Target is Service { IsInvisible: false } service:
                    var halts = CallOut(visit, service, checks);
                    result = result with { Stops = halts && happens == true };
                    break;
            }

            if (conditionHolds && i == visit.Node.Block.Predicate?.Index)
            {
                values[i] = Known.Of(1);
            }
        }

        foreach (var check in checks)
        {
            check.Executed(visit);
        }

        return result;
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

    /// <summary>
    /// Whether a write is worked out from the register's old value. An and or an or may only be keeping some of its bits.
    /// </summary>
    private static bool BuildsOnItself(CodeNode node, in Op write)
    {
        var mayKeepBits = node.Block.Ops[write.A].Kind is OpKind.And or OpKind.Or;
        var isArithmetic = node.Effects is { Loads: false, ChangesBank: false, CallsOut: false };
        var isFlag = write.Register.Role == RegisterRole.Flag;
        return isArithmetic && !mayKeepBits && !isFlag && node.Effects.Reads.Contains(write.Register);
    }

    private static Provenance ProvenanceOf(CodeNode node, in Op write, int location, Known value, in Fact old) => value.Kind switch
    {
        _ when value.IsLinkOf(node) => Provenance.Linked,
        _ when value == Known.EntryOf(location) => Provenance.Kept,
        _ when old.IsUnset && BuildsOnItself(node, write) => Provenance.Accumulated,
        KnownKind.Loaded => Provenance.Loaded,
        not KnownKind.Entry when node.Effects.Loads => Provenance.Loaded,
        _ => Provenance.Computed,
    };

    /// <summary>Where a jump goes. Clearing the low bits, which no instruction's address has, is taken to change nothing.</summary>
    private Known TargetOf(Op[] ops, in Op jump)
    {
        var target = ops[jump.A];
        var alignsTarget = target.Kind == OpKind.And && values[jump.A].Constant is null && values[target.B].Constant is { } mask
            && (~mask & Bits.Mask(target.Width)) < (ulong)context.Code.Machine.Instructions.UnitCells;
        return values[alignsTarget ? target.A : jump.A];
    }

    private Known ValueAt(short index) => index == Op.None ? default : values[index];

    /// <summary>
    /// Whether an operation takes effect, or null if that depends. A return that halts when there is no caller counts as a return.
    /// </summary>
    private bool? Happens(CodeNode node, in Op op) => op switch
    {
        { IsGuarded: false } => true,
        { Kind: OpKind.Jump } when node.Effects.Jump is { IsGuarded: false } => true,
        { Kind: OpKind.Halt } when node.Effects.Transfer?.Kind == TransferKind.Return => false,
        _ => values[op.Guard].Constant is { } guard ? guard != 0 : null,
    };

    private void Write(in Visit visit, in Op op, bool isCertain)
    {
        var node = visit.Node;
        var value = node.Effects.ChangesBank ? context.Code.Machine.Advisor.InBanksOfEntry(visit, op.Register, values[op.A]) : values[op.A];
        if (node.IsLink(op) && !context.Code.References.OnlyReadsPc(node))
        {
            value = new Known(KnownKind.Link, value.Number, node.Index);
        }

        var location = visit.State.Locate(op.Register);
        var old = visit.State[location];
        var fact = new Fact(value, ProvenanceOf(node, op, location, value, old) | Provenance.Unread, node);
        visit.State[location] = isCertain ? fact : old.Join(fact);
    }

    private Known Access(in Visit visit, in Op op, FlowCheck[] checks)
    {
        if (op.Space.IsHidden)
        {
            return default;
        }

        var address = values[op.A];
        foreach (var check in checks)
        {
            check.Accessing(visit, op, address);
        }

        if (op.Kind == OpKind.Load)
        {
            return Load(visit, op, address);
        }

        Store(visit, op, address);

        // Only the pass for the checks counts, since an address that seems constant on a loop's first lap may not be.
        if (checks.Length > 0 && op.Space == context.Code.Machine.CodeSpace)
        {
            context.ModifiesCode |= address.Constant is { } at && IsInInstruction(at);
        }

        return default;
    }

    private Known Load(in Visit visit, in Op op, Known address)
    {
        var stackOffset = StackOffset(address);
        var firstArgument = locations.LinkIsOnStack ? 1 : 0;
        visit.Routine.ReadsStackArguments |= stackOffset >= firstArgument && visit.Node.Effects.Jump is null;
        if (visit.State.Recall(address, op.Cells) is { } saved)
        {
            return saved;
        }

        if (address.Constant is { } at && context.Code.Machine.Advisor.LoadsConstant(visit.Node)
            && context.Code.Program.Image.SegmentAt(op.Space, at) is { } segment)
        {
            return Known.Of(segment.Read(at, op.Cells));
        }

        var isIndexed = address.Kind is KnownKind.Indexed or KnownKind.Entry && stackOffset is null;
        return isIndexed && context.Code.References.TableAt(address.Number).Any()
            ? new Known(KnownKind.TableEntry, address.Number)
            : new Known(KnownKind.Loaded);
    }

    private void Store(in Visit visit, in Op op, Known address)
    {
        var value = op.IsGuarded ? default : values[op.B];
        if (value.Kind == KnownKind.Entry)
        {
            visit.Routine.Saved.Add(value.Base);
        }

        var isInOwnFrame = StackOffset(address) < 0;
        visit.Routine.HasEffects |= !isInOwnFrame;
        visit.State.Store(address, op.Cells, value);
    }

    private long? StackOffset(Known address) => address.OffsetFrom(locations.StackPointer, locations.Convention.WordWidth);

    private bool IsInInstruction(ulong address) =>
        Enumerable.Range(0, LongestInstruction).Any(back => context.Code.At(address - (ulong)back)?.Instruction.Length > back);

    /// <summary>Calls the environment, and says whether that certainly ends the run.</summary>
    private bool CallOut(in Visit visit, Service service, FlowCheck[] checks)
    {
        var halts = service.Halts;
        if (service.HaltsWhen is { } exit && visit.State[exit.Register].Value.Low(exit.Width) is { } code)
        {
            halts = exit.Codes.Contains(code) ? Halting.Always : Halting.Never;
            foreach (var register in context.Code.Machine.Advisor.ArgumentsOfTask(code))
            {
                Read(visit, register, checks);
            }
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
        visit.State.MayBeUnreachable |= halts != Halting.Never;
        return halts == Halting.Always;
    }
}

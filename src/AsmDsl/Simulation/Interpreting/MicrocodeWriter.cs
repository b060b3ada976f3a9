using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>Turns an instruction's IR into <see cref="Microcode"/>.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>Effects happen in the order of the IR, so a fault leaves the same state. A value is computed when it is first needed.</item>
/// <item>Reading a register is no operation: the value stays there. It moves to a temporary only if it is still needed when the register
/// is about to change.</item>
/// <item>A guard skips its effect, with the values that only that effect needs. What is needed later comes before it.</item>
/// <item>A jump is no operation either. Its guard and its target are kept to the end, as is what the history shows.</item>
/// </list>
/// </remarks>
internal sealed class MicrocodeWriter
{
    private readonly ScratchSlots scratch;
    private readonly ComputationGraph graph;
    private readonly List<Computation> inRegisters = [];

    // The value that was last put in each temporary. It is free again when that has no more uses.
    private readonly Computation?[] temporaries;

    private MicroOp? first;
    private MicroOp? last;

    // A test whose guarded operations have all been written, and so skips to whatever comes next.
    private MicroOp? endedTest;
    private bool hasRunOutOfTemporaries;

    private MicrocodeWriter(Op[] ops, ScratchSlots scratch)
    {
        this.scratch = scratch;
        graph = new ComputationGraph(ops);
        temporaries = new Computation?[scratch.Temporaries];
    }

    /// <summary>Null for the rare instruction that has several jumps, or too many values at once.</summary>
    public static Microcode? TryWrite(Site site, Instruction instruction, ScratchSlots scratch) =>
        new MicrocodeWriter(instruction.Ops, scratch).Write(site, instruction);

    /// <summary>Registers of different banks may be one and the same, as a caller's outputs are its routine's inputs.</summary>
    private static bool MayChange(Register held, Register written)
    {
        var isSame = held.Selector == written.Selector ? held.Slot == written.Slot : held.Width == written.Width;
        return isSame || held.Selector == written;
    }

    private Microcode? Write(Site site, Instruction instruction)
    {
        var sequence = graph.Sequence;
        var jumps = sequence.FindAll(effect => effect.Kind == OpKind.Jump);
        var annuls = sequence.FindAll(effect => effect.Kind == OpKind.Annul);
        if (jumps.Count > 1 || annuls.Count > 1)
        {
            return null;
        }

        var jump = jumps.FirstOrDefault();
        var annul = annuls.FirstOrDefault();
        var shown = instruction.ShownEffect < 0 ? null : graph[instruction.ShownEffect];
        var shownValue = shown?.Operands[^1];
        var shownAddress = shown?.Kind == OpKind.Store ? shown : null;
        FlagMerger.Merge(sequence);
        sequence.ForEach(effect => effect.UseOperands());
        shown?.Guard?.AddUse();
        shownValue?.AddUse();
        shownAddress?.AddUse();
        for (var i = 0; i < sequence.Count; i++)
        {
            WriteInOrder(sequence[i], next: sequence.Skip(i + 1).FirstOrDefault(later => later.Kind != OpKind.Read));
        }

        var code = new Microcode(site, instruction)
        {
            First = first,
            Transfer = (Transfer?)jump?.Target,
            Jumps = Happens(jump),
            Target = PlaceOf(jump?.Operands[0]),
            IsTargetComputed = jump?.Operands[0].Kind is not (null or OpKind.Constant),
            MayAnnul = annul is not null,
            Annuls = Happens(annul),
            AlwaysShowsWrite = shown is { Kind: OpKind.Write, Guard: null },
            HadEffect = Happens(shown),
            EffectValue = PlaceOf(shownValue),
            EffectAddress = PlaceOf(shownAddress),
        };
        return hasRunOutOfTemporaries ? null : code;
    }

    private Operand Happens(Computation? effect) => effect is { Guard: null } ? scratch.Constant(1) : PlaceOf(effect?.Guard);

    private Operand PlaceOf(Computation? value) => value switch
    {
        null => scratch.Constant(0),
        { Kind: OpKind.Constant } => scratch.Constant(value.Immediate),
        _ => value.Place!.Value,
    };

    private void WriteInOrder(Computation effect, Computation? next)
    {
        switch (effect)
        {
            case { Kind: OpKind.Read, Target: Register register }:
                PlaceIn(register, effect);
                break;
            case { Kind: OpKind.Jump or OpKind.Annul }:
                Compute(effect.Guard);
                Array.ForEach(effect.Operands, Compute);
                break;
            case { Guard: { } guard }:
                WriteGuarded(effect, guard);
                break;
            case { Kind: OpKind.Load } when next is { Kind: OpKind.Write, Guard: null, Target: Register } && next.Operands[0] == effect:
                // The write will ask for it, and so it goes straight to its register.
                break;
            case { Kind: OpKind.Write, Target: Register register }:
                WriteRegister(register, effect);
                break;
            default:
                Array.ForEach(effect.Operands, Compute);
                SaveWhatChanges(effect, reader: effect);
                Append(effect);
                break;
        }
    }

    private void WriteRegister(Register register, Computation write)
    {
        var value = write.Operands[0];
        if (value.Place is not null || value.Kind == OpKind.Constant)
        {
            var wasInRegister = inRegisters.Remove(value);
            SaveWhatChanges(write, reader: null);
            AppendMove(value, scratch.At(register));
            if (wasInRegister)
            {
                PlaceIn(register, value);
            }
        }
        else
        {
            Array.ForEach(value.Operands, Compute);
            SaveWhatChanges(write, reader: value);
            Append(value, scratch.At(register));
            PlaceIn(register, value);
        }

        value.Uses--;
    }

    private void WriteGuarded(Computation effect, Computation guard)
    {
        Array.ForEach(effect.Operands, ComputeWhatIsShared);
        SaveWhatChanges(effect, reader: null);
        if (effect is { Kind: OpKind.Load or OpKind.Call, Uses: > 0 })
        {
            AppendMove(graph.Constant(0), PlaceInTemporary(effect));
        }

        if (guard.Place is null && guard.Kind != OpKind.Constant)
        {
            Compute(guard);
        }
        else
        {
            AppendMove(guard, scratch.At(scratch.Discard));
        }

        var test = last!;
        test.IsTest = true;
        guard.Uses--;
        Array.ForEach(effect.Operands, Compute);
        if (effect is { Kind: OpKind.Write, Target: Register register })
        {
            AppendMove(effect.Operands[0], scratch.At(register));
            effect.Operands[0].Uses--;
        }
        else
        {
            Append(effect, effect.Place);
        }

        endedTest = test;
    }

    private void Compute(Computation? value)
    {
        if (value is { Place: null, Kind: not OpKind.Constant })
        {
            Array.ForEach(value.Operands, Compute);
            Append(value);
        }
    }

    private void ComputeWhatIsShared(Computation value)
    {
        if (value.Uses > 1)
        {
            Compute(value);
        }
        else if (value.Place is null)
        {
            Array.ForEach(value.Operands, ComputeWhatIsShared);
        }
    }

    /// <summary>Moves the values that are still needed out of the registers that an effect may change.</summary>
    /// <param name="effect">The effect.</param>
    /// <param name="reader">The operation that makes the change. It reads its operands first, so those need not be saved for it.</param>
    private void SaveWhatChanges(Computation effect, Computation? reader)
    {
        foreach (var value in inRegisters.FindAll(IsAtRisk))
        {
            inRegisters.Remove(value);
            if (value.Uses > (reader?.Operands.Count(operand => operand == value) ?? 0))
            {
                var from = PlaceOf(value);
                Link(new MicroOp { Kind = OpKind.Resize, A = from, B = from, Result = PlaceInTemporary(value), Mask = ulong.MaxValue });
            }
        }

        bool IsAtRisk(Computation value) => effect switch
        {
            { Kind: OpKind.Write, Target: Register written } => MayChange(value.Home!, written),
            { Kind: OpKind.Write } => value.Home!.Role == RegisterRole.Flag,
            { Kind: OpKind.Call } => effect.Target is not null,
            _ => false,
        };
    }

    private void PlaceIn(Register register, Computation value)
    {
        value.Place = scratch.At(register);
        value.Home = register;
        inRegisters.Add(value);
    }

    private Operand PlaceInTemporary(Computation value)
    {
        var free = Array.FindIndex(temporaries, held => held is null or { Uses: 0 });
        hasRunOutOfTemporaries |= free < 0;
        free = Math.Max(free, 0);
        temporaries[free] = value;
        value.Place = scratch.At(scratch.FirstTemporary + free);
        return value.Place.Value;
    }

    /// <summary>Writes the operation for something whose operands have their places. Its result goes to a temporary, unless told.</summary>
    private void Append(Computation value, Operand? result = null)
    {
        var op = new MicroOp
        {
            Kind = value.Kind,
            A = PlaceOf(value.Operands.ElementAtOrDefault(0)),
            B = PlaceOf(value.Operands.ElementAtOrDefault(1)),
            C = PlaceOf(value.Operands.ElementAtOrDefault(2)),
            Flip = value.Flip,
            Mask = value.Mask,
            SpareBits = value.SpareBits,
            Target = value.Target,
        };
        Array.ForEach(value.Operands, operand => operand.Uses--);
        op.Result = result ?? (value.Uses > 0 ? PlaceInTemporary(value) : scratch.At(scratch.Discard));
        Link(op);
    }

    private void AppendMove(Computation value, Operand to) =>
        Link(new MicroOp { Kind = OpKind.Resize, A = PlaceOf(value), B = scratch.Constant(0), Result = to, Mask = ulong.MaxValue });

    private void Link(MicroOp op)
    {
        first ??= op;
        last?.Next = op;
        last = op;
        endedTest?.AfterGuarded = op;
        endedTest = null;
    }
}

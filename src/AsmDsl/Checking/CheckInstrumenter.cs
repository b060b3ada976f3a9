using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Simulation.Compiling;

namespace AsmDsl.Checking;

/// <summary>Rewrites an instruction's IR to carry, beside each value, the bits of it that were never set.</summary>
/// <remarks>
/// <para>
/// The result is ordinary IR, so both tiers run it. It is fast when compiled only because of how <see cref="FastPath"/> treats it:
/// </para>
/// <list type="bullet">
/// <item>Whatever may be a fault is a guarded call to the <see cref="Checker"/>, and a call is a side exit.</item>
/// <item>Where an unset value is only copied there is no fault to call for, so a guarded call of <see cref="Speculation.Rare"/> comes
/// first. Compiled code leaves there, and after it may take the value to be set.</item>
/// <item>Those guards have the form "unset bits are not zero", from which it learns that the shadows behind them are zero.</item>
/// <item>Stores to hidden spaces come last, because an instruction that loads from a space after storing to it is not compiled.</item>
/// </list>
/// </remarks>
internal sealed partial class CheckInstrumenter
{
    private readonly IrBuilder e = new();
    private readonly Machine machine;
    private readonly ShadowLayout shadows;
    private readonly Op[] ops;
    private readonly ulong? instructionAddress;

    // For each operation of the plain IR: its value in the new IR, and the bits of that which are unset.
    private readonly Value[] values;
    private readonly Value[] unset;
    private readonly List<Action> finalStores = [];

    // The load by which a rewritten instruction reads its own bits, or -1. The interpreter has no such load, so it is not checked.
    private readonly int ownFetch;

    private CheckInstrumenter(Machine machine, ShadowLayout shadows, Op[] ops, ulong? instructionAddress, bool fetchesItself)
    {
        this.machine = machine;
        this.shadows = shadows;
        this.ops = ops;
        this.instructionAddress = instructionAddress;
        values = new Value[ops.Length];
        unset = new Value[ops.Length];
        ownFetch = fetchesItself ? Array.FindIndex(ops, op => op.Kind == OpKind.Load) : -1;
    }

    /// <summary>Instruments the IR of an instruction, or without one, a fragment.</summary>
    public static Op[] Instrument(Image image, ShadowLayout shadows, Op[] ops, DecodedInstruction? instruction, bool fetchesItself)
    {
        var instrumenter = new CheckInstrumenter(image.Machine, shadows, ops, instruction?.Address, fetchesItself);
        var calls = instruction is null ? null : CallInstrumenter.Start(image, shadows, instruction, instrumenter.e);
        for (var i = 0; i < ops.Length; i++)
        {
            instrumenter.Rewrite(i);
        }

        calls?.Finish(ops, instrumenter.values);
        if (instruction is not null)
        {
            instrumenter.MakeUnset(image.Machine.RegistersUnsetBy(instruction.Form));
        }

        return instrumenter.Finish();
    }

    private static Value Any(Value bits) => bits.IsNot(0);

    /// <summary>All ones if a condition is set, and otherwise zero.</summary>
    private static Value Spread(Value condition, int width) => condition.SignExtend(width);

    private Op[] Finish()
    {
        foreach (var store in finalStores)
        {
            store();
        }

        return e.Finish().Ops;
    }

    /// <summary>Takes away the values of some registers, such as those of a new window, unless the instruction has written them.</summary>
    private void MakeUnset(IEnumerable<Register> registers)
    {
        foreach (var register in registers)
        {
            if (!Array.Exists(ops, op => op.Kind == OpKind.Write && op.Target == register))
            {
                e[shadows.UnsetBitsOf(register)!] = -1;
            }
        }
    }

    private void Rewrite(int index)
    {
        var op = ops[index];
        unset[index] = Value.Of(0, Math.Clamp((int)op.Width, 1, 64));
        if (!op.IsEffect)
        {
            values[index] = e.Replay(op, values);
            if (shadows.TracksUnset && UnsetBitsOf(op) is { } bits)
            {
                unset[index] = bits;
            }

            return;
        }

        // Choosing whether to copy is no use of a value, and nor is a test for overflow or the like that passes.
        if (op.IsGuarded && op.Kind is not (OpKind.Write or OpKind.Fault))
        {
            RequireSet(op.Guard, op.Kind is OpKind.Jump or OpKind.Annul ? "this branch" : "what this instruction does");
        }

        e.If(op.IsGuarded ? values[op.Guard] : Value.True, () => RewriteEffect(index));
    }

    /// <summary>Rewrites an effect, under its guard.</summary>
    private void RewriteEffect(int index)
    {
        var op = ops[index] with { Guard = Op.None };
        switch (op.Kind)
        {
            case OpKind.Write:
                ShadowWrite(index);
                break;
            case OpKind.Load or OpKind.Store:
                RequireSet(op.A, "this address");
                break;
            case OpKind.Jump:
                RequireSet(op.A, "where this jump goes");
                break;
            case OpKind.Fault when ops[index].IsGuarded:
                RequireSet(ops[index].Guard, "whether this instruction faults");
                break;
            case OpKind.Halt:
                RequireSet(op.A, "the exit status");
                break;
            case OpKind.Call:
                var service = (Service)op.Target!;
                RequireSet(op.A, $"what {service.Name} does");
                RequireSet(op.B, $"what {service.Name} does");
                op = op with { Target = CheckService.Monitoring(service) };
                break;
        }

        var touchesData = op.Target == machine.DataSpace && index != ownFetch;
        if (touchesData && op.Kind == OpKind.Store)
        {
            CheckStore(op);
        }

        values[index] = e.Replay(op, values);
        if (touchesData && op.Kind == OpKind.Load)
        {
            CheckLoad(index);
        }
    }

    /// <summary>The unset bits of a pure operation's value, or null if it can have none.</summary>
    private Value? UnsetBitsOf(in Op op)
    {
        if (op.Kind == OpKind.Constant)
        {
            return null;
        }

        if (op.Kind == OpKind.Read)
        {
            return shadows.UnsetBitsOf(op.Register) is { } shadow ? e[shadow] : default(Value?);
        }

        var a = unset[op.A];
        var b = op.B == Op.None ? Value.False : unset[op.B];
        var c = op.C == Op.None ? Value.False : unset[op.C];
        return op.Kind switch
        {
            OpKind.And when values[op.B].IsConstant => a & values[op.B],
            OpKind.Or when values[op.B].IsConstant => a & ~values[op.B],

            // A carry out of an unset bit is let go, which errs towards silence.
            OpKind.Add or OpKind.Subtract or OpKind.And or OpKind.Or or OpKind.Xor => a | b,
            OpKind.ShiftLeft => (a << values[op.B]) | Spread(Any(b), op.Width),
            OpKind.ShiftRight => (a >>> values[op.B]) | Spread(Any(b), op.Width),
            OpKind.ShiftRightSigned => (a >> values[op.B]) | Spread(Any(b), op.Width),
            OpKind.Resize => a.Resize(op.Width),
            OpKind.SignExtend => a.SignExtend(op.Width),
            OpKind.Select when b.IsConstant && c.IsConstant => b | Spread(a, op.Width),
            OpKind.Select => values[op.A].Select(b, c) | Spread(a, op.Width),
            _ => Spread(Any(a) | Any(b) | Any(c), op.Width),
        };
    }

    /// <summary>Updates the shadows of the register that an operation writes.</summary>
    private void ShadowWrite(int index)
    {
        var write = ops[index];
        var register = write.Register;
        TraceBeforeBankChange(index);
        if (shadows.LastWriterOf(register) is { } writer)
        {
            e[writer] = (long)(instructionAddress + 1 ?? 0);
        }

        if (shadows.UnsetBitsOf(register) is not { } shadow)
        {
            return;
        }

        // Writing the low part of a register leaves the rest as it was, which is no news about where unset bits came from.
        var isPartial = IsPartialWrite(write);
        var arriving = isPartial ? ops[write.A].B : write.A;
        var staying = isPartial ? unset[ops[write.A].A] : Value.Of(0, shadow.Width);
        var bringsUnset = Any(unset[arriving]);
        RecordOrigin(arriving, () =>
        {
            if (arriving != tracedEarly)
            {
                Trace(arriving);
            }

            var record = CheckService.Note("copy an unset value", (checker, value, _) => checker.Unset.RecordRegister(register, value));
            e.Call(record, values[write.A]);
        });
        e[shadow] = bringsUnset.Select(unset[write.A], staying);
    }

    /// <summary>Whether a write has the shape that <see cref="Value.WithLow"/> gives: <c>r = (r &amp; constant) | low</c>.</summary>
    private bool IsPartialWrite(Op write)
    {
        if (ops[write.A] is not { Kind: OpKind.Or } merged || ops[merged.A] is not { Kind: OpKind.And } kept)
        {
            return false;
        }

        return ops[kept.A].Target == write.Target && ops[kept.B].Kind == OpKind.Constant;
    }

    private void CheckLoad(int index)
    {
        var address = values[ops[index].A];
        var cells = ops[index].Cells;
        var set = shadows.TracksUnset ? ShadowFlags.Set : ShadowFlags.None;

        // With the flag for being set flipped, a cell that needs attention is one with either flag.
        var flags = e.Load(shadows.Cells, address, cells) ^ ShadowLayout.Repeat(set, cells);
        var needsAttention = Any(flags & ShadowLayout.Repeat(set | ShadowFlags.Forbidden, cells));
        e.If(needsAttention, () =>
        {
            e.Call(Speculation.Rare);
            var check = CheckService.Create("check a load", CheckKind.Fault, (checker, at, _) => checker.Cells.Load(at, cells));
            e.If(Any(flags & ShadowLayout.Repeat(ShadowFlags.Forbidden, cells)), () => e.Call(check, address));
        });
        if (shadows.TracksUnset)
        {
            var unsetBits = JoinCells(cells, cell => Spread(flags[cell * 8], machine.DataSpace.CellBits));
            unset[index] = (e.Guard & needsAttention).Select(unsetBits, 0);
        }
    }

    private void CheckStore(Op store)
    {
        var address = values[store.A];
        var cells = store.Cells;
        var unsetBits = unset[store.B];
        var isPush = machine.Convention.StackPointer is { } stack && SourcesOf(store.A).Exists(source => ops[source].Target == stack);

        // The checker takes any store that may be a fault, and then updates the flags itself.
        var flags = e.Load(shadows.Cells, address, cells);
        var suspect = ShadowFlags.Forbidden | ShadowFlags.Code | (isPush ? ShadowFlags.BeyondStack : ShadowFlags.None);
        var needsAttention = Any(flags & ShadowLayout.Repeat(suspect, cells));
        var check = CheckService.Create("check a store", CheckKind.Fault, (checker, at, bits) =>
            checker.Cells.Store(at, cells, bits, isPush));
        e.If(needsAttention, () => e.Call(check, address, unsetBits));

        var storesUnset = Any(unsetBits);
        RecordOrigin(store.B, () =>
        {
            Trace(store.B);
            e.Call(CheckService.Note("store an unset value", (checker, at, _) => checker.Unset.RecordCells(at, cells)), address);
        });

        // A cell counts as set if any of its bits is, so that filling in bit fields one by one is no fault.
        var cellBits = Math.Min(machine.DataSpace.CellBits, 64);
        var whollyUnset = JoinCells(cells, cell => unsetBits.Slice(cell * cellBits, cellBits).Is(-1).Resize(8));
        var added = ShadowFlags.Set | (isPush ? ShadowFlags.Stack : ShadowFlags.None);
        var newFlags = (flags | ShadowLayout.Repeat(added, cells)) ^ storesUnset.Select(whollyUnset, 0);
        var isOrdinary = e.Guard & !needsAttention;
        finalStores.Add(() => e.If(isOrdinary, () => e.Store(shadows.Cells, address, newFlags)));
    }

    /// <summary>Joins a value for each cell of an access. Cell 0 is the least significant.</summary>
    private static Value JoinCells(int cells, Func<int, Value> valueOf) =>
        Value.Concat([.. Enumerable.Range(0, cells).Reverse().Select(valueOf)]);

    /// <summary>Faults if a value that decides something has an unset bit.</summary>
    private void RequireSet(short operand, string what) => e.If(Any(unset[operand]), () =>
    {
        Trace(operand);
        e.Call(CheckService.Create("use an unset value", CheckKind.Fault, (checker, _, _) => throw checker.Unset.FaultForUse(what)));
    });
}

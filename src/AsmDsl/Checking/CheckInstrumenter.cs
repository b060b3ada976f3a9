using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>
/// Rewrites an instruction's IR to carry, beside each value, the bits of it that were never set. What may be a fault is a guarded call to
/// the <see cref="Checker"/>, and what an unset value needs is marked as rare, so compiled code pays for little more than the tests.
/// </summary>
internal sealed class CheckInstrumenter
{
    // Noting an origin takes the interpreter. An instruction that keeps copying unset values has shown where they come from by then.
    private const int MostNotes = 16;

    private readonly IrBuilder e = new();
    private readonly Machine machine;
    private readonly Shadows shadows;
    private readonly Op[] ops;
    private readonly Value[] values;
    private readonly Value[] unset;
    private readonly List<Action> lastly = [];
    private readonly ulong? address;
    private short traced = Op.None;
    private (List<int> Sources, Value Count)? notesRead;

    private CheckInstrumenter(Machine machine, Shadows shadows, Op[] ops, ulong? address)
    {
        (this.machine, this.shadows, this.ops, this.address) = (machine, shadows, ops, address);
        (values, unset) = (new Value[ops.Length], new Value[ops.Length]);
    }

    /// <summary>The load by which a rewritten instruction reads its own bits, if any. The interpreter has no such load, so it is not checked.</summary>
    private int Fetch { get; init; }

    /// <summary>Instruments the IR of an instruction, or IR that runs beside the program.</summary>
    public static Op[] Instrument(SharedProgram program, Shadows shadows, Op[] ops, DecodedInstruction? instruction, bool fetchesItself)
    {
        var fetch = fetchesItself ? Array.FindIndex(ops, op => op.Kind == OpKind.Load) : -1;
        var instrumenter = new CheckInstrumenter(program.Machine, shadows, ops, instruction?.Address) { Fetch = fetch };
        var e = instrumenter.e;
        var calls = instruction is null ? null : CallInstrumenter.Start(program, shadows, instruction, e);
        for (var i = 0; i < ops.Length; i++)
        {
            instrumenter.Rewrite(i);
        }

        calls?.Finish(ops, instrumenter.values);
        foreach (var register in instruction is null ? [] : program.Machine.RegistersUnsetBy(instruction.Form))
        {
            if (!Array.Exists(ops, op => op.Kind == OpKind.Write && op.Target == register))
            {
                e[shadows.UnsetBitsOf(register)!] = -1;
            }
        }

        // Last, so that the whole instruction sees the same counts, and because compiled code cannot load from a space that it has stored to.
        instrumenter.lastly.ForEach(store => store());
        return e.Finish().Ops;
    }

    private static Checker CheckerOf(Execution.IMachineState state) => ((Processor)state).Checker!;

    private static Value Any(Value bits) => bits.IsNot(0);

    private static Value Spread(Value condition, int width) => condition.SignExtend(width);

    private void Rewrite(int i)
    {
        var op = ops[i];
        unset[i] = Value.Of(0, Math.Min(op.Width == 0 ? 1 : op.Width, 64));
        if (!op.IsEffect)
        {
            values[i] = e.Replay(op, values);
            unset[i] = shadows.TracksUnset ? UnsetBitsOf(op) ?? unset[i] : unset[i];
            return;
        }

        // Choosing whether to copy is no use of a value, and nor is a test for overflow or the like that passes.
        if (op.IsGuarded && op.Kind is not (OpKind.Write or OpKind.Fault))
        {
            Require(op.Guard, op.Kind is OpKind.Jump or OpKind.Annul ? "this branch" : "what this instruction does");
        }

        e.If(op.IsGuarded ? values[op.Guard] : Value.True, () => RewriteEffect(i, op with { Guard = Op.None }));
    }

    private void RewriteEffect(int i, Op op)
    {
        var isData = op.Target == machine.DataSpace && i != Fetch;
        switch (op.Kind)
        {
            case OpKind.Write:
                RewriteWrite(i, op);
                break;
            case OpKind.Load or OpKind.Store:
                Require(op.A, "this address");
                break;
            case OpKind.Jump:
                Require(op.A, "where this jump goes");
                break;
            case OpKind.Fault when ops[i].IsGuarded:
                Require(ops[i].Guard, "whether this instruction faults");
                break;
            case OpKind.Halt:
                Require(op.A, "the exit status");
                break;
            case OpKind.Call:
                var service = (Service)op.Target!;
                Require(op.A, $"what {service.Name} does");
                Require(op.B, $"what {service.Name} does");
                op = op with
                {
                    Target = new Service(service.Name, (state, a, b) => CheckerOf(state).Serve(service, a, b)) { Reads = service.Reads, IsInvisible = service.IsInvisible },
                };
                break;
        }

        if (op.Kind == OpKind.Store && isData)
        {
            CheckStore(op);
        }

        values[i] = e.Replay(op, values);
        if (op.Kind == OpKind.Load && isData)
        {
            CheckLoad(i, op);
        }
    }

    private Value? UnsetBitsOf(in Op op)
    {
        if (op.Kind is OpKind.Constant or OpKind.Read)
        {
            return op.Kind == OpKind.Read && shadows.UnsetBitsOf(op.Register) is { } shadow ? e[shadow] : default(Value?);
        }

        var (a, b) = (unset[op.A], op.B == Op.None ? Value.False : unset[op.B]);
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
            OpKind.Select => (b.IsConstant && unset[op.C].IsConstant ? b : values[op.A].Select(b, unset[op.C])) | Spread(a, op.Width),
            _ => Spread(Any(a) | Any(b) | (op.C == Op.None ? Value.False : Any(unset[op.C])), op.Width),
        };
    }

    private void RewriteWrite(int index, Op op)
    {
        // Once the bank has changed, the registers that a later write was computed from go by other names.
        var isSelector = traced == Op.None && machine.Registers.All.Any(register => register.Selector == op.Register);
        if (isSelector && Array.FindIndex(ops, index, later => later is { Kind: OpKind.Write, Register.Selector: not null } && later.A < index) is >= 0 and var banked)
        {
            traced = ops[banked].A;
            Note(traced, () => Trace(traced));
        }

        if (shadows.LastWriterOf(op.Register) is { } writer)
        {
            e[writer] = (long)(address + 1 ?? 0);
        }

        if (shadows.UnsetBitsOf(op.Register) is not { } shadow)
        {
            return;
        }

        // Writing the low part of a register leaves the rest as it was, which is no news about where unset bits came from.
        var keepsHigh = ops[op.A] is { Kind: OpKind.Or } merge && ops[merge.A] is { Kind: OpKind.And } kept
            && ops[kept.A].Target == op.Target && ops[kept.B].Kind == OpKind.Constant;
        var (arriving, staying) = keepsHigh ? (ops[op.A].B, unset[ops[op.A].A]) : (op.A, Value.Of(0, shadow.Width));
        var (isTainted, written) = (Any(unset[arriving]), op.Register);
        Note(arriving, () =>
        {
            if (arriving != traced)
            {
                Trace(arriving);
            }

            e.Call(new Service("copy an unset value", (state, value, _) => CheckerOf(state).Unset.NoteCopy(written, value)), values[op.A]);
        });
        e[shadow] = isTainted.Select(unset[op.A], staying);
    }

    private void CheckLoad(int i, Op op)
    {
        var (at, cells, cellBits) = (values[op.A], op.Cells, machine.DataSpace.CellBits);
        var marks = e.Load(shadows.Cells, at, cells) ^ Shadows.Repeat(shadows.TracksUnset ? Marks.Set : Marks.None, cells);
        var isOdd = Any(marks & Shadows.Repeat(shadows.TracksUnset ? Marks.Set | Marks.Forbidden : Marks.Forbidden, cells));
        e.If(isOdd, () =>
        {
            e.Call(Speculation.Rare);
            e.If(Any(marks & Shadows.Repeat(Marks.Forbidden, cells)), () => e.Call(new Service("check a load", (state, where, _) => CheckerOf(state).Cells.Load(where, cells)), at));
        });
        if (shadows.TracksUnset)
        {
            var bits = Value.Concat([.. Enumerable.Range(0, cells).Reverse().Select(cell => Spread(marks[cell * 8], cellBits))]);
            unset[i] = (e.Guard & isOdd).Select(bits, 0);
        }
    }

    private void CheckStore(Op op)
    {
        var (at, cells, cellBits) = (values[op.A], op.Cells, Math.Min(machine.DataSpace.CellBits, 64));
        var isPush = machine.Convention.StackPointer is { } stack && SourcesOf(op.A).Exists(source => ops[source].Target == stack);
        var marks = e.Load(shadows.Cells, at, cells);
        var isOdd = Any(marks & Shadows.Repeat(Marks.Forbidden | Marks.Code | (isPush ? Marks.BeyondStack : 0), cells));
        e.If(isOdd, () => e.Call(new Service("check a store", (state, where, bits) => CheckerOf(state).Cells.Store(where, cells, bits, isPush)), at, unset[op.B]));

        var isTainted = Any(unset[op.B]);
        Note(op.B, () =>
        {
            Trace(op.B);
            e.Call(new Service("store an unset value", (state, where, _) => CheckerOf(state).Unset.NoteCopy(where, cells)), at);
        });

        // A cell counts as set if any of its bits is, so that filling in bit fields one by one is no fault.
        var lost = Value.Concat([.. Enumerable.Range(0, cells).Reverse().Select(cell => unset[op.B].Slice(cell * cellBits, cellBits).Is(-1).Resize(8))]);
        var (stored, isPlain) = ((marks | Shadows.Repeat(Marks.Set | (isPush ? Marks.Stack : 0), cells)) ^ isTainted.Select(lost, 0), e.Guard & !isOdd);
        lastly.Add(() => e.If(isPlain, () => e.Store(shadows.Cells, at, stored)));
    }

    /// <summary>Notes where an unset value comes from, the first few times that this instruction meets one.</summary>
    private void Note(short operand, Action note)
    {
        var (notes, site, isTainted) = (shadows.Notes, address ?? 0, Any(unset[operand]));
        if (isTainted is { IsConstant: true, Constant: 0 })
        {
            return;
        }

        e.If(isTainted, () => e.Call(Speculation.Rare));
        e.If(isTainted & NotesSoFar(SourcesOf(operand)).LessUnsigned(MostNotes), () =>
        {
            note();
            lastly.Add(Count(e.Guard));
        });

        Action Count(Value guard) => () => e.If(guard, () => e.Call(new Service("count a note", Increment)));

        void Increment(Execution.IMachineState state) => state.Store(notes, site, Math.Min(MostNotes, state.Load(notes, site) + 1));
    }

    /// <summary>This instruction's count of notes, if any of some sources is unset. A result and its flags share one load.</summary>
    private Value NotesSoFar(List<int> sources)
    {
        if (notesRead is { } read && sources.TrueForAll(read.Sources.Contains))
        {
            return read.Count;
        }

        var count = Value.Of(0, 8);
        e.If(sources.Aggregate(Value.False, (any, source) => any | Any(unset[source])), () => count = e.Load(shadows.Notes, Value.Of(address ?? 0, 64)));
        notesRead = e.Guard.IsConstant ? (sources, count) : notesRead;
        return count;
    }

    /// <summary>Faults if a value that decides something has an unset bit.</summary>
    private void Require(short operand, string what) => e.If(Any(unset[operand]), () =>
    {
        Trace(operand);
        e.Call(new Service("use an unset value", state => throw CheckerOf(state).Unset.Used(what)));
    });

    /// <summary>Tells the checker which of the registers and cells behind a value has the unset bits.</summary>
    private void Trace(short operand)
    {
        var sources = SourcesOf(operand);
        var (choice, where) = (Value.Of(0, 32), Value.Of(0, 64));
        for (var i = sources.Count - 1; i >= 0; i--)
        {
            var (isTainted, source) = (Any(unset[sources[i]]), ops[sources[i]]);
            choice = isTainted.Select(Value.Of((ulong)i, 32), choice);
            where = source.Kind == OpKind.Load ? isTainted.Select(values[source.A].Resize(64), where) : where;
        }

        Register?[] reads = [.. sources.Select(source => ops[source].Target as Register)];
        e.Call(new Service("trace an unset value", (state, index, at) => CheckerOf(state).Unset.Follow(reads[index], at)), choice, where);
    }

    /// <summary>The reads and loads that a value is computed from.</summary>
    private List<int> SourcesOf(short operand)
    {
        var (isUsed, sources) = (new bool[operand + 2], new List<int>());
        isUsed[operand + 1] = true;
        for (var i = (int)operand; i >= 0; i--)
        {
            if (isUsed[i + 1] && ops[i].Kind is OpKind.Read or OpKind.Load)
            {
                sources.Insert(0, i);
            }
            else if (isUsed[i + 1] && !ops[i].IsEffect)
            {
                isUsed[ops[i].A + 1] = isUsed[ops[i].B + 1] = isUsed[ops[i].C + 1] = true;
            }
        }

        return sources;
    }
}

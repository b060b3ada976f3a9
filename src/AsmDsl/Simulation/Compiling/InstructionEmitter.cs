using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// Writes the IL for the effects of one instruction. It makes every check first and every change last, so that at anything unusual
/// it can go to <paramref name="bail"/> with the machine untouched, and the interpreter can run the instruction in full.
/// </summary>
internal sealed class InstructionEmitter(Node node, PathState path, TermEmitter terms, StateEmitter state, MemoryEmitter memory, LazyFlags flags, Label bail)
{
    private readonly ILGenerator il = terms.IL;
    private readonly Op[] ops = node.Ops;
    private readonly Term[] values = new Term[node.Ops.Length];
    private readonly List<Register> written = [];
    private readonly Dictionary<Register, Term> newValues = [];
    private readonly Dictionary<Register, Term> reads = [];
    private readonly List<Action> stores = [];

    /// <summary>Makes the checks and works out the values.</summary>
    public void Prepare()
    {
        var isShared = FindSharedValues();
        for (var i = 0; i < ops.Length; i++)
        {
            values[i] = Evaluate(ops[i])!;
            if (isShared[i])
            {
                terms.Keep(values[i]);
            }
        }

        // The checks may have shown some of the values that were read to be small.
        foreach (var (register, value) in reads)
        {
            state.Learn(register, value, path);
        }

        foreach (var (register, bits) in node.Assumed)
        {
            state.Learn(register, Term.Constant(bits, register.Width), path);
        }
    }

    /// <summary>The value of an operation, in a form that is still good after <see cref="Commit"/>.</summary>
    public Term Lasting(int index) => written.Count == 0 || values[index].IsConstant ? values[index] : terms.Snapshot(values[index]);

    public Term ValueOf(int index) => values[index];

    public void Commit()
    {
        stores.ForEach(store => store());
        state.Commit(written, register => newValues[register], path);
    }

    /// <summary>Finds the values that are worth a temporary: those needed twice, or once and by a flag as well.</summary>
    private bool[] FindSharedValues()
    {
        var (uses, feedsFlag, isShared) = (new int[ops.Length + 1], new bool[ops.Length + 1], new bool[ops.Length]);
        for (var i = ops.Length - 1; i >= 0; i--)
        {
            var op = ops[i];
            var isFlagWrite = op.Kind == OpKind.Write && flags.IsLazy(op.Register);
            var isNeeded = uses[i + 1] > 0 || op.Kind is >= OpKind.IntegerAdd and <= OpKind.IntegerLess || (op.IsEffect && !isFlagWrite && op.Kind != OpKind.Annul);

            // A store may take several pieces.
            var times = !isNeeded ? 0 : op.Kind is OpKind.Store or (>= OpKind.IntegerAdd and <= OpKind.IntegerLess) ? 2 : 1;
            foreach (var operand in (ReadOnlySpan<short>)[op.A, op.B, op.C])
            {
                uses[operand + 1] += times;
                feedsFlag[operand + 1] |= isFlagWrite || (feedsFlag[i + 1] && !op.IsEffect);
            }

            uses[op.Guard + 1] += isNeeded ? Math.Max(1, times) : 0;

            // Comparing again costs the host less than keeping the outcome.
            var isComparison = op.Kind is OpKind.Equal or OpKind.LessSigned or OpKind.LessUnsigned
                || (op.Kind == OpKind.Xor && op.Width == 1 && ops[op.B].Kind == OpKind.Constant);
            isShared[i] = op.Kind < OpKind.Write && (feedsFlag[i + 1] ? uses[i + 1] > 0 : uses[i + 1] > 1 && !isComparison);
        }

        return isShared;
    }

    private Term? Evaluate(in Op op)
    {
        var (a, b, c, guard) = (At(op.A), At(op.B), At(op.C), At(op.Guard));
        if (guard is { IsConstant: true, Bits: 0 } && op.Kind is not (OpKind.Write or OpKind.Jump))
        {
            return Term.Constant(0, op.Width);
        }

        switch (op.Kind)
        {
            case OpKind.Constant:
                return Term.Constant(op.Immediate, op.Width);
            case OpKind.Read:
                return Read(op.Register);
            case OpKind.Write:
                newValues[op.Register] = guard is null ? a! : Term.Of(OpKind.Select, op.Register.Width, guard, a, Read(op.Register));
                written.AddRange(written.Contains(op.Register) ? [] : [op.Register]);
                return null;
            case OpKind.Load:
                return Load(op.Space, op.Cells, a!, guard);
            case OpKind.Store:
                PrepareStore(op.Space, op.Cells, a!, b!, guard);
                return null;
            case OpKind.Fault:
                terms.BranchByParts(guard!, true, bail);
                return null;
            case OpKind.Jump or OpKind.Annul:
                return null;
            case >= OpKind.IntegerAdd and <= OpKind.IntegerLess:
                return Integer(op.Kind, a!, b!);
            default:
                // A deep tree of shared parts would be written out over and over.
                var term = Term.Of(op.Kind, op.Width, a!, b, c, op.Target as Intrinsic);
                return term.Size > 200 ? terms.Snapshot(term) : term;
        }
    }

    private Term? At(short index) => index == Op.None ? null : values[index];

    private Term Read(Register register) =>
        newValues.GetValueOrDefault(register)
        ?? (register.Selector is { } selector && newValues.TryGetValue(selector, out var bank) ? state.ReadBanked(register, bank) : reads[register] = state.Read(register, path));

    /// <summary>What a guarded access finds is not known after it.</summary>
    private HashSet<PageUse> PagesUnder(Term? guard) => guard is null or { IsConstant: true, Bits: not 0 } ? path.Pages : [.. path.Pages];

    private Term Load(MemorySpace space, int cells, Term address, Term? guard)
    {
        var (width, cellsAt) = (space.WidthOf(cells), terms.Temporary(typeof(byte).MakeByRefType()));
        var result = terms.Snapshot(Term.Constant(0, width));
        terms.When(guard, () =>
        {
            memory.Locate(space, address, cells, isStore: false, cellsAt, bail, PagesUnder(guard));
            memory.Load(space, cells, cellsAt);
            il.Emit(Stloc, result.Local!);
        });
        return result;
    }

    private void PrepareStore(MemorySpace space, int cells, Term address, Term value, Term? guard)
    {
        var cellsAt = terms.Temporary(typeof(byte).MakeByRefType());
        terms.When(guard, () => memory.Locate(space, address, cells, isStore: true, cellsAt, bail, PagesUnder(guard)));
        stores.Add(() => terms.When(guard, () => memory.Store(space, cells, cellsAt, value)));
    }

    /// <summary>Works on small integers at the speed of words, and bails if an operand or the result is not small.</summary>
    private Term Integer(OpKind kind, Term a, Term b)
    {
        if (kind is OpKind.IntegerEqual or OpKind.IntegerLess)
        {
            // A handle lies beyond every small number, on the side of its sign, so one small operand is enough.
            if (!a.IsSmall && !b.IsSmall)
            {
                RequireSmall([a]);
            }

            return Term.Of(kind == OpKind.IntegerEqual ? OpKind.Equal : OpKind.LessSigned, 1, a, b);
        }

        if (kind == OpKind.IntegerDivide && b is { IsConstant: true, IsSmall: true } && long.IsPow2((long)b.Bits))
        {
            RequireSmall([a]);
            var quotient = terms.Snapshot(Term.Of(OpKind.ShiftRightSigned, Bits.Unbounded, a, Term.Constant(ulong.Log2(b.Bits), 32)));
            quotient.IsSmall = true;
            return quotient;
        }

        terms.Push(a);
        terms.Push(b);
        if (kind is OpKind.IntegerAdd or OpKind.IntegerSubtract)
        {
            il.Emit(kind == OpKind.IntegerAdd ? Add : Sub);
        }
        else
        {
            il.Emit(Call, typeof(SmallIntegers).GetMethod(kind == OpKind.IntegerMultiply ? nameof(SmallIntegers.Multiply) : nameof(SmallIntegers.Divide))!);
        }

        var result = terms.Pop(Bits.Unbounded);
        RequireSmall([result, a, b]);
        return result;
    }

    /// <summary>An integer is small if its top two bits agree.</summary>
    private void RequireSmall(Term[] integers)
    {
        var disagreement = Term.Constant(0, 64);
        foreach (var integer in integers.Where(integer => !integer.IsSmall))
        {
            disagreement = Term.Of(OpKind.Or, 64, disagreement, Term.Of(OpKind.Xor, 64, Term.Of(OpKind.Add, 64, integer, integer), integer));
            integer.IsSmall = true;
        }

        terms.Branch(Term.Of(OpKind.LessSigned, 1, disagreement, Term.Constant(0, 64)), true, bail);
    }
}

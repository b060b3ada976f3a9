using System.Reflection.Emit;
using AsmDsl.Devices;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// Writes the IL for the effects of one instruction. <see cref="Prepare"/> makes every check and <see cref="Commit"/> every change.
/// So a check that fails can go to <paramref name="sideExit"/> with the machine untouched, and the interpreter can start afresh.
/// </summary>
internal sealed class InstructionEmitter(
    Node node, PathState path, TreeEmitter trees, StateEmitter state, MemoryEmitter memory, LazyFlags flags, Label sideExit)
{
    // A deeper tree of shared parts would be written out over and over.
    private const int LargestTree = 200;

    private readonly ILGenerator il = trees.IL;
    private readonly ValueTree[] values = new ValueTree[node.Ops.Length];
    private readonly Dictionary<Register, ValueTree> reads = [];
    private readonly OrderedDictionary<Register, ValueTree> writes = [];
    private readonly List<Action> stores = [];

    /// <summary>Works out <see cref="Node.Condition"/>, and nothing else.</summary>
    public ValueTree EvaluateCondition()
    {
        for (var i = 0; i <= node.Condition; i++)
        {
            values[i] = Evaluate(i)!;
        }

        return values[node.Condition];
    }

    /// <summary>Makes the checks and works out the values, given that any <see cref="Node.Condition"/> holds.</summary>
    public void Prepare()
    {
        var isShared = SharedValues.Find(node.Ops, flags);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = i == node.Condition ? ValueTree.Constant(1, 1) : Evaluate(i)!;
            if (isShared[i])
            {
                trees.Keep(values[i]);
            }
        }

        // The checks may have shown some of the values that were read to be small.
        foreach (var (register, value) in reads)
        {
            StateEmitter.Learn(register, value, path);
        }

        foreach (var (register, bits) in node.Assumed)
        {
            StateEmitter.Learn(register, ValueTree.Constant(bits, register.Width), path);
        }
    }

    /// <summary>The value of an operation, which is good until <see cref="Commit"/>.</summary>
    public ValueTree ValueOf(int index) => values[index];

    /// <summary>The value of an operation, in a form that is still good after <see cref="Commit"/>.</summary>
    public ValueTree Preserve(int index) => writes.Count == 0 || values[index].IsConstant ? values[index] : trees.Snapshot(values[index]);

    public void Commit()
    {
        foreach (var store in stores)
        {
            store();
        }

        state.Commit(node, writes, path);
        path.Memory.Spans.RemoveAll(span => span.Lead.Base is not Register register || node.Changes(register));
    }

    /// <summary>Writes an operation's checks, and returns its value if it has one.</summary>
    private ValueTree? Evaluate(int index)
    {
        var op = node.Ops[index];
        var a = At(op.A);
        var b = At(op.B);
        var guard = At(op.Guard);
        if (guard is { IsZero: true } && op.Kind is not (OpKind.Write or OpKind.Jump))
        {
            return ValueTree.Constant(0, op.Width);
        }

        switch (op.Kind)
        {
            case OpKind.Constant:
                return ValueTree.Constant(op.Immediate, op.Width);
            case OpKind.Read:
                return Read(op.Register);
            case OpKind.Write:
                writes[op.Register] = guard is null ? a! : ValueTree.Of(OpKind.Select, op.Register.Width, guard, a, Read(op.Register));
                return null;
            case OpKind.Load:
                return Load(AccessAt(index), guard);
            case OpKind.Store:
                PrepareStore(AccessAt(index), b!, guard);
                return null;
            case OpKind.Fault:
                trees.BranchByParts(guard!, sense: true, sideExit);
                return null;
            case OpKind.Jump or OpKind.Annul:
                return null;
            case OpKind.IntegerEqual or OpKind.IntegerLess:
                return CompareIntegers(op.Kind, a!, b!);
            case >= OpKind.IntegerAdd and <= OpKind.IntegerDivide:
                return CombineIntegers(op.Kind, a!, b!);
            default:
                var tree = ValueTree.Of(op.Kind, op.Width, a!, b, At(op.C), op.Target as Intrinsic);
                return tree.Size > LargestTree ? trees.Snapshot(tree) : tree;
        }
    }

    private ValueTree? At(short index) => index == Op.None ? null : values[index];

    /// <summary>The value of a register, given the writes that this instruction has yet to commit.</summary>
    private ValueTree Read(Register register)
    {
        if (writes.TryGetValue(register, out var written))
        {
            return written;
        }

        if (register.Selector is { } selector && writes.TryGetValue(selector, out var bank))
        {
            return state.ReadBanked(register, bank);
        }

        reads[register] = state.Read(register, path);
        return reads[register];
    }

    private CellAccess AccessAt(int index)
    {
        var op = node.Ops[index];
        var relative = node.Accesses[index];
        return new CellAccess(node, op.Space, values[op.A], op.Cells, IsStore: op.Kind == OpKind.Store)
        {
            Relative = relative,
            Base = relative is null ? null : values[relative.BaseOp],
        };
    }

    /// <summary>The checks that an access may rely on and add to. What a guarded access finds is not known after it.</summary>
    private KnownMemory KnownUnder(ValueTree? guard) =>
        guard is null or { IsConstant: true, IsZero: false } ? path.Memory : path.Memory.Fork();

    private ValueTree Load(CellAccess access, ValueTree? guard)
    {
        var result = trees.Snapshot(ValueTree.Constant(0, access.Space.WidthOf(access.Cells)));
        trees.When(guard, () =>
        {
            if (node.Instruction.PollsDevice && SteadyRegisters.CanHold(access.Space, access.Cells))
            {
                memory.Poll(access, sideExit);
            }
            else
            {
                memory.Load(access.Space, access.Cells, memory.Locate(access, sideExit, KnownUnder(guard)));
            }

            il.Emit(Stloc, result.Local!);
        });
        return result;
    }

    private void PrepareStore(CellAccess access, ValueTree value, ValueTree? guard)
    {
        Action? pushCells = null;
        trees.When(guard, () => pushCells = memory.Locate(access, sideExit, KnownUnder(guard)));
        stores.Add(() => trees.When(guard, () => memory.Store(access.Space, access.Cells, pushCells!, value)));
    }

    private ValueTree CompareIntegers(OpKind kind, ValueTree a, ValueTree b)
    {
        // A handle lies beyond every small number, on the side of its sign, so one small operand is enough.
        if (!a.IsSmall && !b.IsSmall)
        {
            RequireSmall(a);
        }

        return ValueTree.Of(kind == OpKind.IntegerEqual ? OpKind.Equal : OpKind.LessSigned, 1, a, b);
    }

    /// <summary>Works on small integers at the speed of words, and takes the side exit if an operand or the result is not small.</summary>
    private ValueTree CombineIntegers(OpKind kind, ValueTree a, ValueTree b)
    {
        var isPowerOfTwo = b is { IsConstant: true, IsSmall: true } && long.IsPow2((long)b.Bits);
        if (kind == OpKind.IntegerDivide && isPowerOfTwo)
        {
            RequireSmall(a);
            var count = ValueTree.Constant(ulong.Log2(b.Bits), 32);
            var quotient = trees.Snapshot(ValueTree.Of(OpKind.ShiftRightSigned, Bits.Unbounded, a, count));
            quotient.IsSmall = true;
            return quotient;
        }

        trees.Push(a);
        trees.Push(b);
        if (kind is OpKind.IntegerAdd or OpKind.IntegerSubtract)
        {
            il.Emit(kind == OpKind.IntegerAdd ? Add : Sub);
        }
        else
        {
            var name = kind == OpKind.IntegerMultiply ? nameof(SmallIntegers.Multiply) : nameof(SmallIntegers.Divide);
            il.Emit(Call, typeof(SmallIntegers).GetMethod(name)!);
        }

        var result = trees.Pop(Bits.Unbounded);
        RequireSmall(result, a, b);
        return result;
    }

    /// <summary>An integer x is small if its top two bits agree, which is when <c>(x + x) ^ x</c> is not negative.</summary>
    private void RequireSmall(params ValueTree[] integers)
    {
        var disagreement = ValueTree.Constant(0, 64);
        foreach (var integer in integers)
        {
            if (!integer.IsSmall)
            {
                var doubled = ValueTree.Of(OpKind.Add, 64, integer, integer);
                disagreement = ValueTree.Of(OpKind.Or, 64, disagreement, ValueTree.Of(OpKind.Xor, 64, doubled, integer));
                integer.IsSmall = true;
            }
        }

        trees.Branch(disagreement.Compare(OpKind.LessSigned, 0), sense: true, sideExit);
    }
}

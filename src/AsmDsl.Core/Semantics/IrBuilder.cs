namespace AsmDsl.Semantics;

/// <summary>Records what an instruction does, from ordinary C# that reads and writes machine state through it.</summary>
/// <remarks>
/// Operations are only appended, so an operand always comes before its use. A constant becomes an operation only when another
/// operation uses it. A register is read once: later reads reuse that value, or the last one written, until a guarded write, a change
/// of bank or a call of a service may have changed it.
/// </remarks>
internal class IrBuilder
{
    private readonly List<Op> ops = [];
    private readonly List<KnownValue> known = [];
    private Value guard = Value.True;
    private bool dropsResult;
    private Predicate? predicate;

    /// <summary>The condition that effects depend on here.</summary>
    public Value Guard => guard;

    public Value this[Register register]
    {
        get => register switch
        {
            { View: { } view } => view.Read(this),
            { Role: RegisterRole.Zero } => Value.Of(0, register.Width),
            _ => Read(register),
        };
        set
        {
            if (register.View is { } view)
            {
                view.Write(this, value.Typed(register.Width));
            }
            else if (register.Role != RegisterRole.Zero)
            {
                Write(register, value.Typed(register.Width));
            }
            else
            {
                dropsResult |= value is not { IsConstant: true, Constant: 0 };
            }
        }
    }

    /// <summary>Builds the block that <paramref name="describe"/> records.</summary>
    public static IrBlock Build(Action<IrBuilder> describe)
    {
        var builder = new IrBuilder();
        describe(builder);
        return builder.Finish();
    }

    public Value Load(MemorySpace space, Value address, int cells = 1) =>
        Effect(OpKind.Load, space.WidthOf(cells), address, null, (ulong)cells, space);

    /// <summary>Stores a value in as many cells as it is wide.</summary>
    public void Store(MemorySpace space, Value address, Value value)
    {
        var cells = value.Width is 0 or Bits.Unbounded ? 1 : value.Width / space.CellBits;
        Effect(OpKind.Store, 0, address, value.Typed(space.WidthOf(cells)), (ulong)cells, space);
    }

    /// <summary>Makes the effects of <paramref name="then"/> and <paramref name="otherwise"/> depend on a one-bit condition.</summary>
    public void If(Value condition, Action then, Action? otherwise = null)
    {
        var outer = guard;
        Under(outer & condition, then);
        if (otherwise is not null)
        {
            Under(outer & !condition, otherwise);
        }

        guard = outer;
    }

    /// <summary>Makes a whole instruction depend on a condition. See <see cref="Predicate"/>.</summary>
    public void Predicated(Value condition, int code, Action instruction)
    {
        predicate = condition.IsConstant ? null : new Predicate(condition.Index, code);
        If(condition, instruction);
    }

    public void Jump(Value target, Transfer transfer) => Effect(OpKind.Jump, 0, target, null, 0, transfer);

    /// <summary>Skips the instruction that would run next.</summary>
    public void Annul() => Effect(OpKind.Annul, 0, null, null, 0, null);

    public void Halt(Value exitStatus = default) => Effect(OpKind.Halt, 0, exitStatus, null, 0, null);

    public void FaultIf(Value condition, FaultSite fault, Value blamed = default) =>
        If(condition, () => Effect(OpKind.Fault, 0, blamed, null, 0, fault));

    public void Fault(FaultSite fault, Value blamed = default) => FaultIf(Value.True, fault, blamed);

    /// <summary>Calls the environment. The result is cut to <paramref name="resultWidth"/>, and is zero if no call is made.</summary>
    public Value Call(Service service, Value a = default, Value b = default, int resultWidth = 64)
    {
        known.Clear();
        return Effect(OpKind.Call, resultWidth, a, b, 0, service);
    }

    /// <summary>Records an operation of another block, given the values of those before it. The caller deals with its guard.</summary>
    public Value Replay(in Op op, Value[] values)
    {
        var a = At(op.A);
        var b = At(op.B);
        var c = At(op.C);
        switch (op.Kind)
        {
            case OpKind.Constant:
                return Value.Of(op.Immediate, op.Width);
            case OpKind.Read:
                return Read(op.Register);
            case OpKind.Write:
                Write(op.Register, a!.Value);
                return default;
            case OpKind.Call:
                return Call((Service)op.Target!, a!.Value, b!.Value, op.Width);
            default:
                return op.IsEffect
                    ? Effect(op.Kind, op.Width, a, b, op.Immediate, op.Target)
                    : Pure(op.Kind, op.Width, a!.Value, b, c, op.Target);
        }

        Value? At(short index) => index == Op.None ? default(Value?) : values[index];
    }

    /// <summary>The block so far, without the values that no effect uses.</summary>
    public IrBlock Finish()
    {
        var isLive = FindLiveOps(out var liveCount);
        var kept = new Op[liveCount];
        var newIndexes = new short[ops.Count];
        short next = 0;
        for (var i = 0; i < ops.Count; i++)
        {
            if (isLive[i])
            {
                var op = ops[i];
                kept[next] = op with { A = Moved(op.A), B = Moved(op.B), C = Moved(op.C), Guard = Moved(op.Guard) };
                newIndexes[i] = next;
                next++;
            }
        }

        var moved = predicate is not null && isLive[predicate.Index] ? predicate with { Index = Moved(predicate.Index) } : null;
        return new IrBlock(kept) { DropsResult = dropsResult, Predicate = moved };

        short Moved(short index) => index == Op.None ? Op.None : newIndexes[index];
    }

    internal Value Pure(OpKind kind, int width, Value a, Value? b = null, Value? c = null, object? target = null) =>
        Append(new Op(kind, (byte)Bits.RequireWidth(width), StoredWidth(a), IndexOf(a), IndexOf(b), IndexOf(c), Op.None, 0, target));

    private static byte StoredWidth(Value? value) => (byte)(value is { Width: > 0 } typed ? typed.Width : Bits.MaxWidth);

    private static Op Leaf(OpKind kind, int width, ulong immediate, object? target) =>
        new(kind, (byte)width, 0, Op.None, Op.None, Op.None, Op.None, immediate, target);

    /// <summary>Marks the effects, and all that they use.</summary>
    private bool[] FindLiveOps(out int count)
    {
        var isLive = new bool[ops.Count];
        count = 0;
        for (var i = ops.Count - 1; i >= 0; i--)
        {
            var op = ops[i];
            if (op.IsEffect || isLive[i])
            {
                isLive[i] = true;
                op.MarkOperands(isLive);
                count++;
            }
        }

        return isLive;
    }

    private Value Effect(OpKind kind, int width, Value? a, Value? b, ulong immediate, object? target)
    {
        var resultWidth = (byte)Bits.RequireWidth(width);
        var guardIndex = guard.IsConstant ? Op.None : guard.Index;
        return Append(new Op(kind, resultWidth, StoredWidth(a), IndexOf(a), IndexOf(b), Op.None, guardIndex, immediate, target));
    }

    private void Under(Value condition, Action body)
    {
        if (condition is not { IsConstant: true, Constant: 0 })
        {
            guard = condition;
            body();
        }
    }

    private Value Read(Register register)
    {
        foreach (var entry in known)
        {
            if (entry.Register == register)
            {
                return entry.Value;
            }
        }

        var value = Append(Leaf(OpKind.Read, register.Width, 0, register));
        known.Add(new KnownValue(register, value));
        return value;
    }

    private void Write(Register register, Value value)
    {
        Effect(OpKind.Write, 0, value, null, 0, register);
        for (var i = known.Count - 1; i >= 0; i--)
        {
            if (known[i].Register == register || known[i].Register.Selector == register)
            {
                known.RemoveAt(i);
            }
        }

        if (guard.IsConstant)
        {
            known.Add(new KnownValue(register, value));
        }
    }

    private short IndexOf(Value? operand) => operand switch
    {
        null => Op.None,
        { IsConstant: true } value => Append(Leaf(OpKind.Constant, StoredWidth(value), value.Constant, null)).Index,
        { } value => value.Index,
    };

    private Value Append(Op op)
    {
        ops.Add(op);
        return new Value(this, checked((short)(ops.Count - 1)), op.Width);
    }

    private sealed record KnownValue(Register Register, Value Value);
}

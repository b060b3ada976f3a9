using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>What is left of an instruction's IR when it does not fault, halt or call out.</summary>
/// <remarks>
/// <para>
/// Each fault, halt and call becomes a guarded fault, which compiled code turns into a side exit. So its guard is clear from there on,
/// and all that follows from that is folded away. Of a checked instruction, little but the tests remains.
/// </para>
/// <para>An intrinsic may be replaced by its <see cref="Intrinsic.Shortcut"/>, whose requirements are side exits too.</para>
/// <para>
/// Instrumentation relies on two things here. A guarded call of <see cref="Speculation.Rare"/> asks for a side exit where nothing else
/// would make one. And <see cref="Assume"/> learns from a guard only if it is built from or, and, xor or equality with a constant, and
/// widening. A guard of another shape is still correct, but leaves slower code.
/// </para>
/// </remarks>
internal sealed class FastPath
{
    private static readonly FaultSite SideExit = new(FaultKind.IllegalInstruction, _ => "this needs the interpreter");
    private static readonly Intrinsic LeadingZeros = new("a count of leading zeros", HostArithmetic.LeadingZeros);

    private readonly IrBuilder e = new();
    private readonly Op[] source;
    private readonly ShortcutBuilder? shortcuts;

    // For each operation of the source: its new value, whether that is up to date, and whether the latest assumption changed it.
    private readonly Value[] values;
    private readonly bool[] isDerived;
    private readonly bool[] hasChanged;
    private readonly Dictionary<Register, ulong> assumed = [];
    private readonly HashSet<Register> written = [];

    /// <param name="ops">The whole of the instruction's IR.</param>
    /// <param name="speculates">Whether its <see cref="Speculation.Rare"/> paths are side exits too.</param>
    /// <param name="takesShortcuts">Whether intrinsics are replaced by their shortcuts.</param>
    public FastPath(Op[] ops, bool speculates, bool takesShortcuts)
    {
        shortcuts = takesShortcuts ? new ShortcutBuilder(e, SideExit) : null;
        source = ops;
        values = new Value[ops.Length];
        isDerived = new bool[ops.Length];
        hasChanged = new bool[ops.Length];
        for (var i = 0; i < ops.Length; i++)
        {
            // Reads and effects keep their order. Computations wait until one of those needs them.
            if (OpKinds.IsComputation(ops[i].Kind))
            {
                continue;
            }

            if (speculates || ops[i].Target != Speculation.Rare)
            {
                Replay(i);
            }

            isDerived[i] = true;
        }

        Ops = e.Finish().Ops;
    }

    public Op[] Ops { get; }

    public bool HasShortcuts => shortcuts is { IsUsed: true };

    /// <summary>What some registers must have held at the start of the instruction, for it to have passed its tests.</summary>
    public IReadOnlyDictionary<Register, ulong> Assumed => assumed;

    private void Replay(int index)
    {
        var op = source[index];
        var guard = op.IsGuarded ? Derive(op.Guard) : Value.True;
        values[index] = Value.Of(0, Math.Max(1, (int)op.Width));
        if (op.Kind is OpKind.Fault or OpKind.Call or OpKind.Halt)
        {
            e.FaultIf(guard, SideExit);
            if (!guard.IsConstant)
            {
                Assume(op.Guard, 0);
                ForgetDependents(index);
            }
        }
        else if (op.Kind == OpKind.Read && AssumedValueOf(op.Register) is { } known)
        {
            values[index] = Value.Of(known, op.Width);
        }
        else if (guard is not { IsConstant: true, Constant: 0 })
        {
            DeriveOperands(op);
            if (op.Kind == OpKind.Write && IsRewrite(op))
            {
                return;
            }

            e.If(guard, () => values[index] = e.Replay(op, values));
            if (op.Kind == OpKind.Write)
            {
                written.Add(op.Register);
            }
        }
    }

    private ulong? AssumedValueOf(Register register) => IsUntouched(register) && assumed.TryGetValue(register, out var bits) ? bits : null;

    /// <summary>Whether a register still has the value that it had at the start of the instruction.</summary>
    private bool IsUntouched(Register register) =>
        !written.Contains(register) && (register.Selector is null || !written.Contains(register.Selector));

    /// <summary>Works out a pure value only when an effect needs it, so that it gains from every test before that.</summary>
    private Value Derive(short index)
    {
        if (!isDerived[index])
        {
            var op = source[index];
            DeriveOperands(op);
            values[index] = TryIdiom(op) ?? Folding.Refold(op, values) ?? TryShortcut(op) ?? e.Replay(op, values);
            isDerived[index] = true;
        }

        return values[index];
    }

    private Value? TryIdiom(in Op op) =>
        op.Target == Idioms.CountsLeadingZeros ? Value.Apply(LeadingZeros, op.Width, values[op.C]) : default(Value?);

    private Value? TryShortcut(in Op op) =>
        op.Target is Intrinsic intrinsic ? shortcuts?.TryApply(intrinsic, op.Width, values[op.A], values[op.B], values[op.C]) : null;

    /// <summary>Whether a shortcut has left a write of sticky bits with nothing but the value that its register has already.</summary>
    private bool IsRewrite(in Op write) => HasShortcuts && write.Register.Role == RegisterRole.Hidden
        && values[write.A] is { IsConstant: false } value && e[write.Register] is { IsConstant: false } old && value.Index == old.Index;

    private void DeriveOperands(in Op op)
    {
        foreach (var operand in (ReadOnlySpan<short>)[op.A, op.B, op.C])
        {
            if (operand != Op.None)
            {
                Derive(operand);
            }
        }
    }

    /// <summary>Notes what a value is from here on, and what that says of the values that it was made from.</summary>
    private void Assume(short index, ulong bits)
    {
        var op = source[index];
        if (Derive(index).IsConstant)
        {
            return;
        }

        var a = op.A == Op.None ? default : Derive(op.A);
        var b = op.B == Op.None ? default : Derive(op.B);
        var allOnes = Bits.Mask(op.Width);
        values[index] = Value.Of(bits, op.Width);
        hasChanged[index] = true;
        switch (op.Kind)
        {
            case OpKind.Or when bits == 0:
            case OpKind.And when bits == allOnes:
                Assume(op.A, bits);
                Assume(op.B, bits);
                break;
            case OpKind.And when a.IsConstant && a.Constant == allOnes:
                Assume(op.B, bits);
                break;
            case OpKind.And when b.IsConstant && b.Constant == allOnes:
                Assume(op.A, bits);
                break;
            case OpKind.Xor when b.IsConstant:
                Assume(op.A, bits ^ b.Constant);
                break;
            case OpKind.Equal when b.IsConstant && bits == 1:
                Assume(op.A, b.Constant);
                break;
            case OpKind.Resize or OpKind.SignExtend when bits == 0 && op.Width > op.OperandWidth:
                Assume(op.A, 0);
                break;
            case OpKind.Read when IsUntouched(op.Register):
                assumed[op.Register] = bits;
                break;
        }
    }

    /// <summary>Has the computations that used a value from before it was assumed worked out again when next needed.</summary>
    private void ForgetDependents(int end)
    {
        for (var i = 0; i < end; i++)
        {
            var op = source[i];
            var mayImprove = OpKinds.IsComputation(op.Kind) && isDerived[i] && !values[i].IsConstant;
            var usesChanged = HasChanged(op.A) || HasChanged(op.B) || HasChanged(op.C);
            if (mayImprove && usesChanged)
            {
                isDerived[i] = false;
                hasChanged[i] = true;
            }
        }

        Array.Clear(hasChanged);

        bool HasChanged(short operand) => operand != Op.None && hasChanged[operand];
    }
}

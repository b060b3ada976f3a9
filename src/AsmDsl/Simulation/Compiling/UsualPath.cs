using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// What is left of an instruction's IR when it does not fault, halt or call out. Each of those becomes a guarded fault, at which compiled
/// code hands over to the interpreter. So the guard is clear from there on, and all that follows from that is folded away.
/// Of a checked instruction, little but the tests remains.
/// </summary>
internal sealed class UsualPath
{
    private static readonly FaultSite Unusual = new(FaultKind.IllegalInstruction, _ => "this needs the interpreter");

    private readonly IrBuilder e = new();
    private readonly Op[] source;
    private readonly Value[] values;
    private readonly bool[] isDerived;
    private readonly bool[] hasChanged;
    private readonly Dictionary<Register, ulong> assumed = [];
    private readonly HashSet<Register> written = [];

    /// <param name="ops">The whole of the instruction's IR.</param>
    /// <param name="speculates">Whether its <see cref="Speculation.Rare"/> paths count as unusual too.</param>
    public UsualPath(Op[] ops, bool speculates)
    {
        (source, values, isDerived, hasChanged) = (ops, new Value[ops.Length], new bool[ops.Length], new bool[ops.Length]);
        for (var i = 0; i < ops.Length; i++)
        {
            if (ops[i].Kind >= OpKind.Read && (speculates || ops[i].Target != Speculation.Rare))
            {
                Replay(i);
            }

            isDerived[i] = ops[i].Kind >= OpKind.Read;
        }

        Ops = e.Finish().Ops;
    }

    public Op[] Ops { get; }

    /// <summary>What some registers must have held at the start of the instruction, for it to have passed its tests.</summary>
    public IReadOnlyDictionary<Register, ulong> Assumed => assumed;

    private void Replay(int index)
    {
        var op = source[index];
        var guard = op.IsGuarded ? Derive(op.Guard) : Value.True;
        values[index] = Value.Of(0, Math.Max(1, (int)op.Width));
        if (op.Kind is OpKind.Fault or OpKind.Call or OpKind.Halt)
        {
            e.FaultIf(guard, Unusual);
            if (!guard.IsConstant)
            {
                Assume(op.Guard, 0);
                ForgetDependents(index);
            }
        }
        else if (op.Kind == OpKind.Read && IsUntouched(op.Register) && assumed.TryGetValue(op.Register, out var known))
        {
            values[index] = Value.Of(known, op.Width);
        }
        else if (guard is not { IsConstant: true, Constant: 0 })
        {
            DeriveOperands(op);
            e.If(guard, () => values[index] = e.Replay(op, values));
            written.UnionWith(op.Kind == OpKind.Write ? [op.Register] : []);
        }
    }

    private bool IsUntouched(Register register) => !written.Contains(register) && (register.Selector is null || !written.Contains(register.Selector));

    /// <summary>Works out a pure value only when an effect needs it, so that it gains from every test before that.</summary>
    private Value Derive(short index)
    {
        if (!isDerived[index])
        {
            var op = source[index];
            DeriveOperands(op);
            (values[index], isDerived[index]) = (Folding.Refold(op, values) ?? e.Replay(op, values), true);
        }

        return values[index];
    }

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

        var (a, b) = (op.A == Op.None ? default : Derive(op.A), op.B == Op.None ? default : Derive(op.B));
        (values[index], hasChanged[index]) = (Value.Of(bits, op.Width), true);
        switch (op.Kind)
        {
            case OpKind.Or when bits == 0:
            case OpKind.And when bits == Bits.Mask(op.Width):
                Assume(op.A, bits);
                Assume(op.B, bits);
                break;
            case OpKind.And when a.IsConstant ? a.Constant == Bits.Mask(op.Width) : b.IsConstant && b.Constant == Bits.Mask(op.Width):
                Assume(a.IsConstant ? op.B : op.A, bits);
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

    private void ForgetDependents(int end)
    {
        for (var i = 0; i < end; i++)
        {
            var op = source[i];
            if (op.Kind < OpKind.Read && isDerived[i] && !values[i].IsConstant && (HasChanged(op.A) || HasChanged(op.B) || HasChanged(op.C)))
            {
                (isDerived[i], hasChanged[i]) = (false, true);
            }
        }

        Array.Clear(hasChanged);

        bool HasChanged(short operand) => operand != Op.None && hasChanged[operand];
    }
}

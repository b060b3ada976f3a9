using System.Numerics;
using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL for trees.</summary>
/// <remarks>A value of up to 32 bits is an <c>int</c>, and a wider one a <c>long</c>. The bits beyond its width are always zero.</remarks>
internal sealed class TreeEmitter(ILGenerator il)
{
    // Both sides of a choice are computed if neither has more operations than this.
    private const int MostEagerOperations = 3;

    private readonly List<LocalBuilder> temporaries = [];
    private readonly HashSet<LocalBuilder> taken = [];

    public ILGenerator IL => il;

    /// <summary>The intrinsics that are no static methods, which the code finds in the array that is its first argument.</summary>
    public List<Intrinsic> Closures { get; } = [];

    public static Type TypeOf(int width) => width > 32 ? typeof(long) : typeof(int);

    /// <summary>A local that is free until <see cref="ReleaseTemporaries"/>.</summary>
    public LocalBuilder Temporary(Type type)
    {
        foreach (var local in temporaries)
        {
            if (local.LocalType == type && taken.Add(local))
            {
                return local;
            }
        }

        var added = il.DeclareLocal(type);
        temporaries.Add(added);
        taken.Add(added);
        return added;
    }

    public void ReleaseTemporaries() => taken.Clear();

    /// <summary>Computes a tree now, so that later uses read a local.</summary>
    public ValueTree Keep(ValueTree tree)
    {
        if (tree is { IsConstant: false, Local: null, Register: null })
        {
            Push(tree);
            tree.Local = Pop(tree.Width).Local;
        }

        return tree;
    }

    /// <summary>Copies a tree into a temporary, so that it outlasts changes to what it was made from.</summary>
    public ValueTree Snapshot(ValueTree tree)
    {
        Push(tree);
        return Pop(tree.Width);
    }

    /// <summary>Moves the top of the stack into a temporary.</summary>
    public ValueTree Pop(int width)
    {
        var local = Temporary(TypeOf(width));
        il.Emit(Stloc, local);
        return ValueTree.In(local, width);
    }

    public void PushConstant(ulong bits, int width)
    {
        if (width > 32)
        {
            il.Emit(Ldc_I8, (long)bits);
        }
        else
        {
            il.Emit(Ldc_I4, (int)bits);
        }
    }

    public void PushSlot(int slot, int width, ValueTree? offset = null)
    {
        PushSlotAddress(slot, offset);
        il.Emit(width > 32 ? Ldind_I8 : Ldind_I4);
    }

    /// <summary>Stores a value in a slot. A narrow one leaves the upper half alone, which for a register is always zero.</summary>
    public void SetSlot(int slot, ValueTree value, ValueTree? offset = null)
    {
        PushSlotAddress(slot, offset);
        Push(value);
        il.Emit(value.IsLong ? Stind_I8 : Stind_I4);
    }

    public void Push(ValueTree tree)
    {
        if (tree.Local is { } local)
        {
            il.Emit(Ldloc, local);
            return;
        }

        switch (tree.Kind)
        {
            case OpKind.Constant:
                PushConstant(tree.Bits, tree.Width);
                break;
            case OpKind.Read:
                PushSlot(tree.Register!.Slot, tree.Width);
                break;
            case OpKind.Equal or OpKind.LessUnsigned or OpKind.LessSigned:
                PushCompared(tree);
                il.Emit(tree.Kind switch { OpKind.Equal => Ceq, OpKind.LessSigned => Clt, _ => Clt_Un });
                break;
            case OpKind.ShiftLeft or OpKind.ShiftRight or OpKind.ShiftRightSigned:
                PushShift(tree);
                break;
            case >= OpKind.DivideUnsigned and <= OpKind.RemainderSigned:
                PushDivision(tree);
                break;
            case OpKind.Resize:
                PushAs(tree.A!, tree.IsLong);
                if (tree.Width < tree.A!.Width)
                {
                    Mask(tree.Width);
                }

                break;
            case OpKind.SignExtend:
                PushSigned(tree.A!);
                EmitIf(tree.IsLong && !tree.A!.IsLong, Conv_I8);
                Mask(tree.Width);
                break;
            case OpKind.Select when Math.Max(CostOf(tree.B), CostOf(tree.C)) <= MostEagerOperations:
                PushMaskedChoice(tree);
                break;
            case OpKind.Select:
                Choose(tree.A!, () => Push(tree.B!), () => Push(tree.C!));
                break;
            case OpKind.Intrinsic:
                PushIntrinsic(tree);
                break;
            default:
                PushBinary(tree);
                break;
        }
    }

    /// <summary>Pushes a tree as a <c>long</c>, or as an <c>int</c>.</summary>
    public void PushAs(ValueTree tree, bool isLong)
    {
        Push(tree);
        EmitIf(isLong != tree.IsLong, isLong ? Conv_U8 : Conv_I4);
    }

    /// <summary>Branches if a condition has the value <paramref name="sense"/>.</summary>
    public void Branch(ValueTree condition, bool sense, Label target)
    {
        if (condition.IsConstant)
        {
            var isSet = !condition.IsZero;
            if (isSet == sense)
            {
                il.Emit(Br, target);
            }
        }
        else if (condition is { Local: null, Negated: { } plain })
        {
            Branch(plain, !sense, target);
        }
        else if (condition.Local is null && OpKinds.IsComparison(condition.Kind))
        {
            PushCompared(condition);
            il.Emit(BranchFor(condition.Kind, sense), target);
        }
        else if (condition is { Local: null, Kind: OpKind.Select })
        {
            // A conditional comparison, as in a chain of them for && and ||.
            Choose(condition.A!, () => Branch(condition.B!, sense, target), () => Branch(condition.C!, sense, target));
        }
        else
        {
            Push(condition);
            il.Emit(sense ? Brtrue : Brfalse, target);
        }
    }

    /// <summary>Tests each part of a condition with a branch of its own, which is quicker if they seldom change their way.</summary>
    public void BranchByParts(ValueTree condition, bool sense, Label target)
    {
        if (condition is { Local: null, Negated: { } plain })
        {
            BranchByParts(plain, !sense, target);
        }
        else if (condition is { Local: null, Kind: OpKind.And or OpKind.Or })
        {
            // A set part decides an or, and a clear part decides an and.
            var decisive = condition.Kind == OpKind.Or;
            var after = il.DefineLabel();
            BranchByParts(condition.A!, decisive, decisive == sense ? target : after);
            BranchByParts(condition.B!, sense, target);
            il.MarkLabel(after);
        }
        else
        {
            Branch(condition, sense, target);
        }
    }

    /// <summary>Emits code that runs only if a guard is set, or always if there is none.</summary>
    public void When(ValueTree? guard, Action body)
    {
        var skip = il.DefineLabel();
        if (guard is not null)
        {
            BranchByParts(guard, sense: false, skip);
        }

        body();
        il.MarkLabel(skip);
    }

    private static OpCode BranchFor(OpKind comparison, bool sense) => comparison switch
    {
        OpKind.Equal => sense ? Beq : Bne_Un,
        OpKind.LessSigned => sense ? Blt : Bge,
        _ => sense ? Blt_Un : Bge_Un,
    };

    /// <summary>Whether the JIT may take a tree for a rotation: an or, or an xor, of a shift.</summary>
    private static bool MayBeRotation(ValueTree tree) => tree.Kind is OpKind.Or or OpKind.Xor
        && (tree.A!.Kind is OpKind.ShiftLeft or OpKind.ShiftRight || tree.B!.Kind is OpKind.ShiftLeft or OpKind.ShiftRight);

    /// <summary>About how many of the host's instructions it takes to push a tree.</summary>
    private static int CostOf(ValueTree? tree) => tree switch
    {
        null or { A: null } or { Local: not null } => 0,
        { Kind: OpKind.Intrinsic or OpKind.Select or (>= OpKind.DivideUnsigned and <= OpKind.RemainderSigned) } => MostEagerOperations + 1,
        _ => 1 + CostOf(tree.A) + CostOf(tree.B),
    };

    /// <summary>A value that a tree's cannot be above.</summary>
    private static ulong Bound(ValueTree tree) => tree switch
    {
        { IsConstant: true } => tree.Bits,
        { Kind: OpKind.And } => Math.Min(Bound(tree.A!), tree.B!.IsConstant ? tree.B.Bits : ulong.MaxValue),
        { Kind: OpKind.Resize } => Math.Min(Bound(tree.A!), Bits.Mask(tree.Width)),
        _ => Bits.Mask(tree.Width),
    };

    /// <summary>Pushes a reference to a slot, which for a banked register is further on by an offset.</summary>
    private void PushSlotAddress(int slot, ValueTree? offset = null)
    {
        il.Emit(Ldarg_2);
        if (offset is not null)
        {
            Push(offset);
            il.Emit(Conv_U);
            il.Emit(Ldc_I4, sizeof(ulong));
            il.Emit(Mul);
            il.Emit(Add);
        }

        il.Emit(Ldc_I4, slot * sizeof(ulong));
        il.Emit(Add);
    }

    private void Choose(ValueTree condition, Action whenSet, Action whenClear)
    {
        var otherwise = il.DefineLabel();
        var end = il.DefineLabel();
        Branch(condition, sense: false, otherwise);
        whenSet();
        il.Emit(Br, end);
        il.MarkLabel(otherwise);
        whenClear();
        il.MarkLabel(end);
    }

    private void EmitIf(bool isNeeded, OpCode code)
    {
        if (isNeeded)
        {
            il.Emit(code);
        }
    }

    /// <summary>Clears the bits of the top of the stack that lie beyond a width.</summary>
    private void Mask(int width)
    {
        if (width is not 32 and < 64)
        {
            PushConstant(Bits.Mask(width), width);
            il.Emit(And);
        }
    }

    /// <summary>Pushes a tree with its sign extended through its <c>int</c> or <c>long</c>.</summary>
    private void PushSigned(ValueTree tree)
    {
        Push(tree);
        var spare = (tree.IsLong ? 64 : 32) - tree.Width;
        if (tree.Width is 8 or 16)
        {
            il.Emit(tree.Width == 8 ? Conv_I1 : Conv_I2);
        }
        else if (spare > 0)
        {
            il.Emit(Ldc_I4, spare);
            il.Emit(Shl);
            il.Emit(Ldc_I4, spare);
            il.Emit(Shr);
        }
    }

    private void PushOperand(ValueTree tree, bool isSigned)
    {
        if (isSigned)
        {
            PushSigned(tree);
        }
        else
        {
            Push(tree);
        }
    }

    private void PushBinary(ValueTree tree)
    {
        Push(tree.A!);
        Push(tree.B!);
        il.Emit(tree.Kind switch
        {
            OpKind.Add => Add,
            OpKind.Subtract => Sub,
            OpKind.Multiply => Mul,
            OpKind.And => And,
            OpKind.Or => Or,
            _ => Xor,
        });
        if (tree.Kind is OpKind.Add or OpKind.Subtract or OpKind.Multiply)
        {
            Mask(tree.Width);
        }
    }

    /// <summary>Chooses without a branch, which the host would often mispredict. The JIT makes no conditional moves in loops.</summary>
    private void PushMaskedChoice(ValueTree choice)
    {
        var whenSet = choice.B!;
        var whenClear = choice.C is { A: not null, Local: null } ? Snapshot(choice.C) : choice.C!;

        // An update of the other choice, as by a conditional add, needs only its second operand masked.
        var isUpdate = whenSet is { Kind: OpKind.Add or OpKind.Subtract or OpKind.Or or OpKind.Xor, Local: null }
            && whenSet.A!.IsSameAs(choice.C);
        var change = isUpdate ? whenSet.B! : ValueTree.Of(OpKind.Xor, choice.Width, whenSet, whenClear);
        var mask = ValueTree.Of(OpKind.Subtract, choice.Width, ValueTree.Constant(0, choice.Width), choice.A!.Resize(choice.Width));
        var masked = ValueTree.Of(OpKind.And, choice.Width, mask, change);
        Push(ValueTree.Of(isUpdate ? whenSet.Kind : OpKind.Xor, choice.Width, whenClear, masked));
    }

    /// <summary>Pushes the two operands of a comparison.</summary>
    private void PushCompared(ValueTree comparison)
    {
        var left = comparison.A!;
        var isSigned = comparison.Kind == OpKind.LessSigned;
        PushOperand(left, isSigned);

        // .NET 10 tests a rotation for zero by the flags of the rotate instruction, which does not set them. Its count of ones is as good.
        if (comparison is { Kind: OpKind.Equal, B.IsZero: true } && MayBeRotation(left))
        {
            il.Emit(Call, typeof(BitOperations).GetMethod(nameof(BitOperations.PopCount), [left.IsLong ? typeof(ulong) : typeof(uint)])!);
            EmitIf(left.IsLong, Conv_U8);
        }

        PushOperand(comparison.B!, isSigned);
    }

    private void PushShift(ValueTree shift)
    {
        var count = shift.B!;
        var hostWidth = shift.IsLong ? 64UL : 32;
        if (Bound(count) < hostWidth)
        {
            PushHostShift(shift, count);
            return;
        }

        // The host's own shifts wrap their count, where the IR's shift everything out.
        var kept = count.IsConstant ? count : Snapshot(count);
        Choose(kept.Compare(OpKind.LessUnsigned, hostWidth), () => PushHostShift(shift, kept), PushShiftedOut);

        void PushShiftedOut()
        {
            if (shift.Kind == OpKind.ShiftRightSigned)
            {
                PushHostShift(shift, ValueTree.Constant(hostWidth - 1, 32));
            }
            else
            {
                PushConstant(0, shift.Width);
            }
        }
    }

    private void PushHostShift(ValueTree shift, ValueTree count)
    {
        PushOperand(shift.A!, isSigned: shift.Kind == OpKind.ShiftRightSigned);
        PushAs(count, isLong: false);
        il.Emit(shift.Kind switch { OpKind.ShiftLeft => Shl, OpKind.ShiftRight => Shr_Un, _ => Shr });
        if (shift.Kind != OpKind.ShiftRight)
        {
            Mask(shift.Width);
        }
    }

    /// <summary>Calls the method of <see cref="Arithmetic"/> that has the operation's name, since the host's division can throw.</summary>
    private void PushDivision(ValueTree tree)
    {
        var isSigned = tree.Kind is OpKind.DivideSigned or OpKind.RemainderSigned;
        foreach (var operand in (ValueTree[])[tree.A!, tree.B!])
        {
            PushOperand(operand, isSigned);
            EmitIf(!operand.IsLong, isSigned ? Conv_I8 : Conv_U8);
        }

        il.Emit(Call, typeof(Arithmetic).GetMethod(tree.Kind.ToString())!);
        EmitIf(!tree.IsLong, Conv_I4);
        Mask(tree.Width);
    }

    private void PushIntrinsic(ValueTree tree)
    {
        var apply = tree.Intrinsic!.Apply;
        if (apply.Target is not null)
        {
            il.Emit(Ldarg_0);
            il.Emit(Ldc_I4, Closures.Count);
            il.Emit(Ldelem_Ref);
            Closures.Add(tree.Intrinsic);
        }

        PushAs(tree.A!, isLong: true);
        PushAs(tree.B!, isLong: true);
        PushAs(tree.C!, isLong: true);
        il.Emit(Call, apply.Target is null ? apply.Method : apply.GetType().GetMethod(nameof(apply.Invoke))!);
        EmitIf(!tree.IsLong, Conv_I4);
        Mask(tree.Width);
    }
}

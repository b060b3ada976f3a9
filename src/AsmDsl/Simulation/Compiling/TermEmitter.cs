using System.Numerics;
using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL for terms. A value of up to 32 bits is an <c>int</c> and a wider one a <c>long</c>, zero-extended in both.</summary>
internal sealed class TermEmitter(ILGenerator il)
{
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

        temporaries.Add(il.DeclareLocal(type));
        taken.Add(temporaries[^1]);
        return temporaries[^1];
    }

    public void ReleaseTemporaries() => taken.Clear();

    /// <summary>Computes a term now, so that later uses read a local.</summary>
    public Term Keep(Term term)
    {
        if (term is { IsConstant: false, Local: null })
        {
            Push(term);
            term.Local = Pop(term.Width).Local;
        }

        return term;
    }

    /// <summary>Copies a term into a temporary, so that it outlasts changes to what it was made from.</summary>
    public Term Snapshot(Term term)
    {
        Push(term);
        return Pop(term.Width);
    }

    /// <summary>Moves the top of the stack into a temporary.</summary>
    public Term Pop(int width)
    {
        var local = Temporary(TypeOf(width));
        il.Emit(Stloc, local);
        return Term.In(local, width);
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

    public void Push(Term term)
    {
        if (term.Local is { } local)
        {
            il.Emit(Ldloc, local);
            return;
        }

        switch (term.Kind)
        {
            case OpKind.Constant:
                PushConstant(term.Bits, term.Width);
                break;
            case OpKind.Equal or OpKind.LessUnsigned or OpKind.LessSigned:
                PushCompared(term);
                il.Emit(term.Kind == OpKind.Equal ? Ceq : term.Kind == OpKind.LessSigned ? Clt : Clt_Un);
                break;
            case OpKind.ShiftLeft or OpKind.ShiftRight or OpKind.ShiftRightSigned:
                PushShift(term);
                break;
            case >= OpKind.DivideUnsigned and <= OpKind.RemainderSigned:
                PushDivision(term);
                break;
            case OpKind.Resize:
                PushAs(term.A!, term.IsLong);
                Mask(term.Width < term.A!.Width ? term.Width : 64);
                break;
            case OpKind.SignExtend:
                PushSigned(term.A!);
                EmitIf(term.IsLong && !term.A!.IsLong, Conv_I8);
                Mask(term.Width);
                break;
            case OpKind.Select when term is { B.IsConstant: true, C.IsConstant: true }:
                // Without a branch, since the condition is often that of a jump, as where a cycle count depends on it.
                PushAs(term.A!, term.IsLong);
                il.Emit(Neg);
                PushConstant(term.B.Bits ^ term.C.Bits, term.Width);
                il.Emit(And);
                Push(term.C);
                il.Emit(Xor);
                break;
            case OpKind.Select:
                Choose(term.A!, () => Push(term.B!), () => Push(term.C!));
                break;
            case OpKind.Intrinsic:
                PushIntrinsic(term);
                break;
            default:
                Push(term.A!);
                Push(term.B!);
                il.Emit(term.Kind switch { OpKind.Add => Add, OpKind.Subtract => Sub, OpKind.Multiply => Mul, OpKind.And => And, OpKind.Or => Or, _ => Xor });
                Mask(term.Kind is OpKind.Add or OpKind.Subtract or OpKind.Multiply ? term.Width : 64);
                break;
        }
    }

    /// <summary>Pushes a term as a <c>long</c>, or as an <c>int</c>.</summary>
    public void PushAs(Term term, bool isLong)
    {
        Push(term);
        EmitIf(isLong != term.IsLong, isLong ? Conv_U8 : Conv_I4);
    }

    /// <summary>Branches if a condition has the value <paramref name="sense"/>.</summary>
    public void Branch(Term condition, bool sense, Label target)
    {
        if (condition.IsConstant)
        {
            if (condition.Bits != 0 == sense)
            {
                il.Emit(Br, target);
            }
        }
        else if (condition is { Local: null, Negated: { } plain })
        {
            Branch(plain, !sense, target);
        }
        else if (condition is { Local: null, Kind: OpKind.Equal or OpKind.LessUnsigned or OpKind.LessSigned })
        {
            PushCompared(condition);
            il.Emit(condition.Kind switch { OpKind.Equal => sense ? Beq : Bne_Un, OpKind.LessSigned => sense ? Blt : Bge, _ => sense ? Blt_Un : Bge_Un }, target);
        }
        else
        {
            Push(condition);
            il.Emit(sense ? Brtrue : Brfalse, target);
        }
    }

    /// <summary>Tests each part of a condition with a branch of its own, which is quicker where they nearly always go the same way.</summary>
    public void BranchByParts(Term condition, bool sense, Label target)
    {
        if (condition is { Local: null, Negated: { } plain })
        {
            BranchByParts(plain, !sense, target);
        }
        else if (condition is { Local: null, Kind: OpKind.And or OpKind.Or })
        {
            var (decisive, after) = (condition.Kind == OpKind.Or, il.DefineLabel());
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
    public void When(Term? guard, Action body)
    {
        var skip = il.DefineLabel();
        if (guard is not null)
        {
            BranchByParts(guard, false, skip);
        }

        body();
        il.MarkLabel(skip);
    }

    private static ulong Bound(Term term) => term switch
    {
        { IsConstant: true } => term.Bits,
        { Kind: OpKind.And } => Math.Min(Bound(term.A!), term.B!.IsConstant ? term.B.Bits : ulong.MaxValue),
        { Kind: OpKind.Resize } => Math.Min(Bound(term.A!), Bits.Mask(term.Width)),
        _ => Bits.Mask(term.Width),
    };

    private void Choose(Term condition, Action whenSet, Action whenClear)
    {
        var (otherwise, end) = (il.DefineLabel(), il.DefineLabel());
        Branch(condition, false, otherwise);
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

    /// <summary>Pushes a term with its sign extended through its <c>int</c> or <c>long</c>.</summary>
    private void PushSigned(Term term)
    {
        Push(term);
        if (term.Width is 8 or 16)
        {
            il.Emit(term.Width == 8 ? Conv_I1 : Conv_I2);
        }
        else if ((term.IsLong ? 64 : 32) - term.Width is > 0 and var spare)
        {
            il.Emit(Ldc_I4, spare);
            il.Emit(Shl);
            il.Emit(Ldc_I4, spare);
            il.Emit(Shr);
        }
    }

    private void PushCompared(Term comparison)
    {
        Action<Term> push = comparison.Kind == OpKind.LessSigned ? PushSigned : Push;
        push(comparison.A!);

        // .NET 10 tests a rotation for zero by the flags of the rotate instruction, which does not set them. Its count of ones is as good.
        if (comparison is { Kind: OpKind.Equal, B: { IsConstant: true, Bits: 0 }, A: { Kind: OpKind.Or or OpKind.Xor } joined } && (IsShift(joined.A!) || IsShift(joined.B!)))
        {
            il.Emit(Call, typeof(BitOperations).GetMethod(nameof(BitOperations.PopCount), [joined.IsLong ? typeof(ulong) : typeof(uint)])!);
            EmitIf(joined.IsLong, Conv_U8);
        }

        push(comparison.B!);

        static bool IsShift(Term term) => term.Kind is OpKind.ShiftLeft or OpKind.ShiftRight;
    }

    private void PushShift(Term term)
    {
        var (count, room) = (term.B!, term.IsLong ? 64UL : 32);
        if (Bound(count) < room)
        {
            Shift(count);
            return;
        }

        // The processor's own shifts wrap their count.
        var kept = count.IsConstant ? count : Snapshot(count);
        Choose(
            Term.Of(OpKind.LessUnsigned, 1, kept, Term.Constant(room, count.Width)),
            () => Shift(kept),
            term.Kind == OpKind.ShiftRightSigned ? () => Shift(Term.Constant(room - 1, 32)) : () => PushConstant(0, term.Width));

        void Shift(Term by)
        {
            (term.Kind == OpKind.ShiftRightSigned ? PushSigned : (Action<Term>)Push)(term.A!);
            PushAs(by, isLong: false);
            il.Emit(term.Kind switch { OpKind.ShiftLeft => Shl, OpKind.ShiftRight => Shr_Un, _ => Shr });
            Mask(term.Kind == OpKind.ShiftRight ? 64 : term.Width);
        }
    }

    private void PushDivision(Term term)
    {
        var isSigned = term.Kind is OpKind.DivideSigned or OpKind.RemainderSigned;
        foreach (var operand in (Term[])[term.A!, term.B!])
        {
            (isSigned ? PushSigned : (Action<Term>)Push)(operand);
            EmitIf(!operand.IsLong, isSigned ? Conv_I8 : Conv_U8);
        }

        il.Emit(Call, typeof(Arithmetic).GetMethod(term.Kind.ToString())!);
        EmitIf(!term.IsLong, Conv_I4);
        Mask(term.Width);
    }

    private void PushIntrinsic(Term term)
    {
        var apply = term.Intrinsic!.Apply;
        if (apply.Target is not null)
        {
            il.Emit(Ldarg_0);
            il.Emit(Ldc_I4, Closures.Count);
            il.Emit(Ldelem_Ref);
            Closures.Add(term.Intrinsic);
        }

        PushAs(term.A!, isLong: true);
        PushAs(term.B!, isLong: true);
        PushAs(term.C!, isLong: true);
        il.Emit(Call, apply.Target is null ? apply.Method : apply.GetType().GetMethod(nameof(apply.Invoke))!);
        EmitIf(!term.IsLong, Conv_I4);
        Mask(term.Width);
    }
}

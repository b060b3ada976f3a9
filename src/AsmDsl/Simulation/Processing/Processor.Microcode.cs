using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AsmDsl.Semantics;
using AsmDsl.Simulation.Interpreting;

namespace AsmDsl.Simulation;

// The interpreter's quick way: runs a burst of instructions that have microcode, without going back to RunSlice between them.
//
// - Pc, Steps and the history are exact after each instruction, so a fault or a device sees what it would in single steps.
// - Whatever RunSlice must look at calls EndBurst: a service, a halt, a change of the board or of the observers, a large integer.
// - Instructions are linked to those that follow them, but never to one that is observed, nor to the return address.
// - Each is compared with this machine's memory before it runs, so a link that is out of date costs time and nothing else.
internal sealed partial class Processor
{
    // The count of steps at which the burst ends.
    private long burstEnd;

    /// <summary>Has the processor look about it after the instruction that is running.</summary>
    public void EndBurst() => burstEnd = 0;

    /// <summary>Runs one instruction, and more until a count of steps at the most.</summary>
    /// <returns>The last that ran.</returns>
    private Instruction RunBurst(Microcode current, long end, BurstMode mode)
    {
        burstEnd = end;
        ref var state = ref MemoryMarshal.GetArrayDataReference(slots);
        while (true)
        {
            if (mode != BurstMode.Plain)
            {
                current.Site.NoteHit();
                current.Instruction.NoteRun();
            }

            var op = current.First;
            while (op is not null)
            {
                var a = Read(ref state, op.A);
                var b = Read(ref state, op.B);
                ulong result;
                switch (op.Kind)
                {
                    case OpKind.Resize:
                        result = a;
                        break;
                    case OpKind.Add:
                        result = a + b;
                        break;
                    case OpKind.Subtract:
                        result = a - b;
                        break;
                    case OpKind.Multiply:
                        result = a * b;
                        break;
                    case OpKind.And:
                        result = a & b;
                        break;
                    case OpKind.Or:
                        result = a | b;
                        break;
                    case OpKind.Xor:
                        result = a ^ b;
                        break;
                    case OpKind.ShiftLeft:
                        result = b > 63 ? 0 : a << (int)b;
                        break;
                    case OpKind.ShiftRight:
                        result = b > 63 ? 0 : a >> (int)b;
                        break;
                    case OpKind.ShiftRightSigned:
                        result = (ulong)((long)(a << op.SpareBits) >> (int)Math.Min(Math.Min(b, 63) + (ulong)op.SpareBits, 63));
                        break;
                    case OpKind.Equal:
                        result = a == b ? 1UL : 0;
                        break;
                    case OpKind.LessUnsigned:
                        result = a < b ? 1UL : 0;
                        break;
                    case OpKind.LessSigned:
                        result = (long)(a << op.SpareBits) < (long)(b << op.SpareBits) ? 1UL : 0;
                        break;
                    case OpKind.SignExtend:
                        result = (ulong)((long)(a << op.SpareBits) >> op.SpareBits);
                        break;
                    case OpKind.Select:
                        result = a != 0 ? b : Read(ref state, op.C);
                        break;
                    case OpKind.Write:
                        Unsafe.As<FlagWrites>(op.Target!).Set(ref state, a << op.SpareBits, b << op.SpareBits);
                        op = op.Next;
                        continue;
                    case OpKind.Load:
                        result = Load(Unsafe.As<AccessShape>(op.Target!), a + b);
                        break;
                    case OpKind.Store:
                        result = Store(Unsafe.As<AccessShape>(op.Target!), a + b, Read(ref state, op.C));
                        break;
                    case OpKind.IntegerAdd or OpKind.IntegerSubtract or OpKind.IntegerMultiply or OpKind.IntegerDivide:
                    case OpKind.IntegerEqual or OpKind.IntegerLess:
                        result = EvaluateInteger(op.Kind, a, b);
                        break;
                    case OpKind.Call when op.Target is not null:
                        result = Serve(op, a, b);
                        if (TakeDiversionAsStep())
                        {
                            return current.Instruction;
                        }

                        break;
                    default:
                        result = RunUncommon(op, a, b, current.Instruction);
                        break;
                }

                result = (result ^ op.Flip) & op.Mask;
                SlotOf(ref state, op.Result) = result;
                if (op.IsTest && result == 0)
                {
                    op = op.AfterGuarded;
                    continue;
                }

                op = op.Next;
            }

            AddToHistory(current, ref state);
            if (current.Transfer is { } transfer && Read(ref state, current.Jumps) != 0)
            {
                TakeJump(current, transfer, Read(ref state, current.Target), mode);
            }
            else
            {
                Control = Control.FallThrough(current.NextAddress);
            }

            if (current.MayAnnul && Read(ref state, current.Annuls) != 0)
            {
                Annul(current.Instruction);
            }

            if (++Steps >= burstEnd)
            {
                return current.Instruction;
            }

            var next = current.Follower;
            if (next is null || next.Address != Pc)
            {
                next = current.OtherFollower;
            }

            if (next is null || next.Address != Pc || !code.SurelyHolds(next.Bits))
            {
                next = FindFollower(current);
                if (next is null)
                {
                    return current.Instruction;
                }
            }

            if (mode >= BurstMode.EntersCompiledCode && IsForCompiler(next, current, mode))
            {
                return current.Instruction;
            }

            current = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Read(ref ulong state, Operand operand) => SlotOf(ref state, operand) | operand.Constant;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref ulong SlotOf(ref ulong state, Operand operand) =>
        ref Unsafe.Add(ref state, operand.Slot + (nuint)Unsafe.Add(ref state, operand.Selector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsForCompiler(Microcode next, Microcode previous, BurstMode mode) => next.Site.Entry is not null
        || (mode == BurstMode.SeeksHotCode && next.Address != previous.NextAddress && next.Site.IsWorthCompiling);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToHistory(Microcode current, ref ulong state)
    {
        ref var entry = ref history.Add();
        entry.Value = Read(ref state, current.EffectValue);
        entry.HadEffect = true;
        if (!current.AlwaysShowsWrite)
        {
            entry.HadEffect = Read(ref state, current.HadEffect) != 0;
            entry.Address = Read(ref state, current.EffectAddress);
        }

        entry.Instruction = current.Instruction;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeJump(Microcode current, Transfer transfer, ulong target, BurstMode mode)
    {
        Jump(current.NextAddress, transfer, target);
        if (mode != BurstMode.Plain && (current.IsTargetComputed || current.Site.ChangedBits != 0))
        {
            current.Site.NoteTarget(PendingTarget ?? Pc);
        }
    }

    /// <summary>The microcode at the program counter, if the burst may go on to it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Microcode? FindFollower(Microcode previous)
    {
        // A linked instruction may only be too long for the quick comparison, or in another page.
        var linked = previous.Follower?.Address == Pc ? previous.Follower : previous.OtherFollower;
        if (linked?.Address == Pc && Holds(linked.Instruction))
        {
            return linked;
        }

        var site = Program.Code.StartOf(Pc) == pageStart ? pageSites[Pc - pageStart] : Program.FindSite(Pc);
        if (Pc == Program.ReturnAddress || site?.Instruction is not { IsObserved: false, Microcode: { } next })
        {
            return null;
        }

        if (previous.Follower is null)
        {
            previous.Follower = next;
        }
        else if (previous.Follower.Address != Pc)
        {
            previous.OtherFollower ??= next;
        }

        return Holds(next.Instruction) ? next : null;

        bool Holds(Instruction instruction) => code.HoldsCode(Pc, instruction.ImagePage, instruction.Bytes);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong Load(AccessShape shape, ulong address) => (spaces[shape.SpaceIndex] ?? Memory(shape.Space)).Load(shape, address);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong Store(AccessShape shape, ulong address, ulong value)
    {
        (spaces[shape.SpaceIndex] ?? Memory(shape.Space)).Store(shape, address, value);
        return address;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong Serve(MicroOp op, ulong a, ulong b)
    {
        EndBurst();
        return ((Service)op.Target!).Run(this, a, b);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong RunUncommon(MicroOp op, ulong a, ulong b, Instruction instruction)
    {
        switch (op.Kind)
        {
            case OpKind.Intrinsic:
                return ((Intrinsic)op.Target!).Apply(a, b, Read(ref slots[0], op.C));
            case OpKind.Fault:
                throw CreateFault((FaultSite)op.Target!, a);
            case OpKind.Halt:
                Halt((int)a);
                return 0;
            case OpKind.Call:
                instruction.NoteRarePath();
                return 0;
            default:
                var width = Bits.MaxWidth - op.SpareBits;
                return Arithmetic.Evaluate(op.Kind, width, width, a, b);
        }
    }
}

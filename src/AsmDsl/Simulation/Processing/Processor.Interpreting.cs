using System.Runtime.CompilerServices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

// The interpreter's plain way: runs IR one operation at a time. It needs no preparation, so it runs fragments and code that is cold.
internal sealed partial class Processor
{
    private const int NoJump = -1;

    // Where the environment has sent control, as for a trap. It takes effect when the service or handler comes back.
    private ControlState<ulong>? diversion;
    private RecentInstructions history;

    public ref readonly RecentInstructions RecentInstructions => ref history;

    /// <summary>The argument of the fragment that is running, and then its result.</summary>
    public ulong FragmentValue { get; set; }

    /// <summary>Runs one of the <see cref="Fragments"/>. It takes no step and cannot jump.</summary>
    public ulong RunFragment(Op[] ops, ulong argument = 0)
    {
        // An environment may go on to set a status register after it has diverted.
        var earlier = diversion;
        diversion = null;
        FragmentValue = argument;
        Interpret(ops, instruction: null);
        diversion ??= earlier;
        return FragmentValue;
    }

    public void TakeDiversion()
    {
        if (diversion is { } next)
        {
            Control = next;
            diversion = null;
        }
    }

    private static MachineFault CreateFault(FaultSite site, ulong blamed) =>
        new(site.Kind, site.Describe(blamed)) { Code = site.Code, Address = blamed };

    private void StepThroughIr(Site site, Instruction instruction)
    {
        site.NoteHit();
        instruction.NoteRun();
        var ops = instruction.Ops;
        var jump = Interpret(ops, instruction);
        if (jump != NoJump && (site.ChangedBits != 0 || ops[ops[jump].A].Kind != OpKind.Constant))
        {
            site.NoteTarget(PendingTarget ?? Pc);
        }
    }

    /// <summary>Runs some operations. Given their instruction, it also moves on to the next.</summary>
    /// <returns>The position of the jump that was taken, or <see cref="NoJump"/>.</returns>
    [SkipLocalsInit]
    private int Interpret(Op[] ops, Instruction? instruction)
    {
        Unsafe.SkipInit(out Temporaries onStack);
        Span<ulong> values = ops.Length <= Temporaries.Length ? onStack : new ulong[ops.Length];
        var jump = NoJump;
        var annuls = false;
        for (var i = 0; i < ops.Length; i++)
        {
            ref readonly var op = ref ops[i];
            if (op.IsGuarded && values[op.Guard] == 0)
            {
                values[i] = 0;
                continue;
            }

            switch (op.Kind)
            {
                case OpKind.Constant:
                    values[i] = op.Immediate;
                    break;
                case OpKind.Read:
                    values[i] = Slot(Unsafe.As<Register>(op.Target!));
                    break;
                case OpKind.Write:
                    Slot(Unsafe.As<Register>(op.Target!)) = values[op.A];
                    break;

                // The commonest kinds are named, so that each gets its own few instructions and no second switch.
                case OpKind.Add:
                    values[i] = Arithmetic.Evaluate(OpKind.Add, op.Width, 0, values[op.A], values[op.B]);
                    break;
                case OpKind.Xor:
                    values[i] = Arithmetic.Evaluate(OpKind.Xor, 64, 0, values[op.A], values[op.B]);
                    break;
                case OpKind.Equal:
                    values[i] = Arithmetic.Evaluate(OpKind.Equal, 1, 0, values[op.A], values[op.B]);
                    break;
                case OpKind.LessSigned:
                    values[i] = Arithmetic.Evaluate(OpKind.LessSigned, 1, op.OperandWidth, values[op.A], values[op.B]);
                    break;
                case OpKind.Resize:
                    values[i] = Arithmetic.Evaluate(OpKind.Resize, op.Width, 0, values[op.A], 0);
                    break;
                case OpKind.SignExtend:
                    values[i] = Arithmetic.Evaluate(OpKind.SignExtend, op.Width, op.OperandWidth, values[op.A], 0);
                    break;
                case OpKind.Select:
                    values[i] = values[values[op.A] != 0 ? op.B : op.C];
                    break;
                case OpKind.Intrinsic:
                    values[i] = ((Intrinsic)op.Target!).Apply(values[op.A], values[op.B], values[op.C]) & Bits.Mask(op.Width);
                    break;
                case >= OpKind.IntegerAdd and <= OpKind.IntegerLess:
                    values[i] = EvaluateInteger(op.Kind, values[op.A], values[op.B]);
                    break;
                case OpKind.Load:
                    values[i] = Memory(Unsafe.As<MemorySpace>(op.Target!)).Load(values[op.A], op.Cells);
                    instruction?.NoteLoad(Unsafe.As<MemorySpace>(op.Target!), values[op.A]);
                    break;
                case OpKind.Store:
                    Memory(Unsafe.As<MemorySpace>(op.Target!)).Store(values[op.A], values[op.B], op.Cells);
                    break;
                case OpKind.Jump:
                    jump = i;
                    break;
                case OpKind.Annul:
                    annuls = true;
                    break;
                case OpKind.Halt:
                    Halt((int)values[op.A]);
                    break;
                case OpKind.Fault:
                    throw CreateFault((FaultSite)op.Target!, values[op.A]);
                case OpKind.Call when op.Target == Speculation.Rare:
                    instruction?.NoteRarePath();
                    break;
                case OpKind.Call:
                    values[i] = ((Service)op.Target!).Run(this, values[op.A], values[op.B]) & Bits.Mask(op.Width);
                    if (instruction is not null && TakeDiversionAsStep())
                    {
                        return NoJump;
                    }

                    break;
                default:
                    values[i] = Arithmetic.Evaluate(op.Kind, op.Width, op.OperandWidth, values[op.A], values[op.B]);
                    break;
            }
        }

        if (instruction is not null)
        {
            history.Add(instruction, values);
            if (jump == NoJump)
            {
                Control = Control.FallThrough(instruction.NextAddress);
            }
            else
            {
                Jump(instruction.NextAddress, (Transfer)ops[jump].Target!, values[ops[jump].A]);
            }

            if (annuls)
            {
                Annul(instruction);
            }

            Steps++;
        }

        return jump;
    }

    /// <summary>Ends an instruction early, if a service has sent control elsewhere.</summary>
    private bool TakeDiversionAsStep()
    {
        if (diversion is null)
        {
            return false;
        }

        TakeDiversion();
        Steps++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Jump(ulong following, Transfer transfer, ulong target)
    {
        var site = Pc;
        target &= code.Space.AddressMask;
        Control = Control.Jump(following, target, transfer.IsDelayed);
        if (transfer.Kind == TransferKind.Call)
        {
            Calls.Push(site, transfer.ReturnAddress);
        }
        else if (transfer.Kind == TransferKind.Return)
        {
            Calls.Return(target);
        }
    }

    private void Annul(Instruction instruction) =>
        Control = Control.Annul((Pc + (ulong)instruction.Decoded.Instructions.UnitCells) & code.Space.AddressMask);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong EvaluateInteger(OpKind kind, ulong a, ulong b)
    {
        if (IntegerPool.IsSmall(a) && IntegerPool.IsSmall(b))
        {
            var result = (ulong)SmallIntegers.Evaluate(kind, (long)a, (long)b);
            if (IntegerPool.IsSmall(result))
            {
                return result;
            }
        }

        return EvaluateLargeInteger(kind, a, b);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ulong EvaluateLargeInteger(OpKind kind, ulong a, ulong b)
    {
        EndBurst();
        return EncodeInteger(Arithmetic.Evaluate(kind, DecodeInteger(a), DecodeInteger(b)));
    }

    /// <summary>Room for the values of nearly every instruction, checked ones too.</summary>
    [InlineArray(Length)]
    private struct Temporaries
    {
        public const int Length = 256;

        private ulong first;
    }
}

using System.Runtime.CompilerServices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

// The first tier: runs IR one operation at a time.
internal sealed partial class Processor
{
    private (ulong Pc, ulong? Pending)? diversion;
    private ulong asideValue;
    private RecentInstructions history;

    public ref readonly RecentInstructions RecentInstructions => ref history;

    /// <summary>Runs IR that is no instruction, such as the link of a call. It takes no step and cannot jump.</summary>
    public ulong RunAside(Op[] ops, ulong argument = 0)
    {
        // An environment may go on to set a status register after it has diverted.
        var earlier = diversion;
        (diversion, asideValue) = (null, argument);
        Interpret(ops, null);
        diversion ??= earlier;
        return asideValue;
    }

    /// <summary>Runs some operations. Given their instruction, it also moves on to the next, and returns the jump that was taken, if any.</summary>
    [SkipLocalsInit]
    private int Interpret(Op[] ops, Instruction? instruction)
    {
        Unsafe.SkipInit(out Temporaries few);
        Span<ulong> values = ops.Length <= Temporaries.Length ? few : new ulong[ops.Length];
        var (jump, annuls) = (-1, false);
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
                    values[i] = Integer(op.Kind, values[op.A], values[op.B]);
                    break;
                case OpKind.Load:
                    values[i] = Memory(Unsafe.As<MemorySpace>(op.Target!)).Load(values[op.A], op.Cells);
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
                    throw Raise((FaultSite)op.Target!, values[op.A]);
                case OpKind.Call when op.Target == Speculation.Rare:
                    instruction?.NoteRarePath();
                    break;
                case OpKind.Call:
                    values[i] = ((Service)op.Target!).Run(this, values[op.A], values[op.B]) & Bits.Mask(op.Width);
                    if (diversion is not null && instruction is not null)
                    {
                        FinishDiverted();
                        return -1;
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
            Advance(instruction, jump < 0 ? null : Unsafe.As<Transfer>(ops[jump].Target), jump < 0 ? 0 : values[ops[jump].A], annuls);
        }

        return jump;
    }

    private static MachineFault Raise(FaultSite site, ulong blamed) => new(site.Kind, site.Describe(blamed)) { Code = site.Code, Address = blamed };

    private void Advance(Instruction instruction, Transfer? transfer, ulong target, bool annuls)
    {
        var now = new ControlState<ulong>(Pc, PendingTarget);
        var next = now.FallThrough(instruction.NextAddress);
        if (transfer is not null)
        {
            target &= code.Space.AddressMask;
            next = now.Jump(instruction.NextAddress, target, transfer.IsDelayed);
            if (transfer.Kind == TransferKind.Call)
            {
                Calls.Push(CallStack.Frame(Pc, transfer.ReturnAddress));
            }
            else if (transfer.Kind == TransferKind.Return)
            {
                Calls.Return((uint)target);
            }
        }

        if (annuls)
        {
            next = next.Annul((next.Pc + (ulong)Machine.Instructions.UnitCells) & code.Space.AddressMask);
        }

        Pc = next.Pc;
        PendingTarget = next.PendingTarget;
        Steps++;
    }

    private void FinishDiverted()
    {
        (Pc, PendingTarget) = diversion!.Value;
        diversion = null;
        Steps++;
    }

    private ulong Integer(OpKind kind, ulong a, ulong b)
    {
        if (IntegerPool.IsSmall(a) && IntegerPool.IsSmall(b))
        {
            var small = (ulong)(kind switch
            {
                OpKind.IntegerAdd => (long)(a + b),
                OpKind.IntegerSubtract => (long)(a - b),
                OpKind.IntegerMultiply => SmallIntegers.Multiply((long)a, (long)b),
                OpKind.IntegerDivide => SmallIntegers.Divide((long)a, (long)b),
                OpKind.IntegerEqual => a == b ? 1 : 0,
                _ => (long)a < (long)b ? 1 : 0,
            });
            if (IntegerPool.IsSmall(small))
            {
                return small;
            }
        }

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

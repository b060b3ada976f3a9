using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

// Runs IR on terms. It follows the simulator's interpreter, case by case.
internal sealed partial class PathRunner
{
    // How IR that is no instruction takes its argument and gives its result. Neither is ever run.
    private static readonly Service Take = new("argument", _ => { });
    private static readonly Service Give = new("result", _ => { });

    private Term? asideValue;

    /// <summary>Runs one instruction. A fault that the program does not handle comes out as it is.</summary>
    public void Step()
    {
        var from = Path.Pc;
        if (machine.TraceFlag is { } flag && Decide(!Read(flag).IsZero))
        {
            throw new UndecidedException("the program turns on tracing, which a solver cannot follow");
        }

        try
        {
            var instruction = Fetch();
            Interpret(instruction.Ops, instruction);
        }
        catch (MachineFault fault)
        {
            diversion = null;
            if (!Environment.Handle(this, fault))
            {
                throw;
            }

            (Path.Pc, Path.PendingTarget) = diversion ?? (Path.Pc, Path.PendingTarget);
        }

        Path.Steps += StepTally.Of(terms, 1);
        Path.Length++;
        Path.WentBack = Path.Pc <= from;
    }

    public Term RunAside(Op[] ops, Term? argument = null)
    {
        var earlier = diversion;
        (diversion, asideValue) = (null, argument);
        Interpret(ops, null);
        diversion ??= earlier;
        return asideValue!;
    }

    private static Term Compute(in Op op, Term a, Term b) => op.Kind switch
    {
        OpKind.Add or OpKind.IntegerAdd => a + b,
        OpKind.Subtract or OpKind.IntegerSubtract => a - b,
        OpKind.Multiply or OpKind.IntegerMultiply => a * b,
        OpKind.DivideUnsigned => b.IsZero.Select(b, a.Apply(TermKind.DivideUnsigned, b)),
        OpKind.DivideSigned => b.IsZero.Select(b, a.Apply(TermKind.DivideSigned, b)),
        OpKind.RemainderUnsigned => b.IsZero.Select(b, a.Apply(TermKind.RemainderUnsigned, b)),
        OpKind.RemainderSigned => b.IsZero.Select(b, a.Apply(TermKind.RemainderSigned, b)),
        OpKind.IntegerDivide => b.IsZero.Select(b, a.DivideFloor(b)),
        OpKind.And => a & b,
        OpKind.Or => a | b,
        OpKind.Xor => a ^ b,
        OpKind.ShiftLeft => a.Shift(TermKind.ShiftLeft, b),
        OpKind.ShiftRight => a.Shift(TermKind.ShiftRight, b),
        OpKind.ShiftRightSigned => a.Shift(TermKind.ShiftRightSigned, b),
        OpKind.Equal or OpKind.IntegerEqual => a.Is(b),
        OpKind.LessUnsigned => a.LessUnsigned(b),
        OpKind.LessSigned or OpKind.IntegerLess => a.LessSigned(b),

        // A small unbounded integer is held as a signed word.
        OpKind.Resize => a.Resize(op.Width, isSigned: a.Width == 64),
        OpKind.SignExtend => a.Resize(op.Width, isSigned: true),
        _ => throw new UndecidedException($"a solver cannot follow the operation {op.Kind}"),
    };

    private void Interpret(Op[] ops, Lifted? instruction)
    {
        var values = new Term[ops.Length];
        var (transfer, target, annuls) = (default(Transfer), 0UL, false);
        for (var i = 0; i < ops.Length; i++)
        {
            var op = ops[i];
            if (instruction?.Matters[i] == false)
            {
                if (op.Kind == OpKind.Write)
                {
                    SpendCycles();
                }

                continue;
            }

            var (a, b, guard) = (At(op.A), At(op.B), op.IsGuarded ? Path.Condition.Resolve(values[op.Guard]) : terms.True);

            // A register can hold either outcome, so only other effects divide a path.
            if (op.Kind == OpKind.Write ? guard.IsFalse : !Decide(guard))
            {
                values[i] = terms.Constant(0, op.Width);
                continue;
            }

            switch (op.Kind)
            {
                case OpKind.Constant:
                    values[i] = start.Constant(op.Immediate, op.Width);
                    break;
                case OpKind.Read:
                    values[i] = Read(op.Register);
                    break;
                case OpKind.Write:
                    Write(op.Register, guard.IsTrue ? a : guard.Select(a, Read(op.Register)));
                    break;
                case OpKind.Select:
                    values[i] = Path.Condition.Resolve(a).Select(b, values[op.C]);
                    break;
                case OpKind.Intrinsic:
                    var function = (Intrinsic)op.Target!;
                    var use = $"an operand of {function.Name}";
                    values[i] = start.Constant(function.Apply(Fix(a, use), Fix(b, use), Fix(values[op.C], use)), op.Width);
                    break;
                case OpKind.Load:
                    values[i] = LoadTerm(op.Space, Fix(a, "an address"), op.Cells);
                    break;
                case OpKind.Store:
                    StoreTerm(op.Space, Fix(a, "an address"), op.Cells, b);
                    break;
                case OpKind.Jump:
                    (transfer, target) = ((Transfer)op.Target!, Fix(a, "the target of a jump") & machine.CodeSpace.AddressMask);
                    break;
                case OpKind.Annul:
                    annuls = true;
                    break;
                case OpKind.Halt:
                    Path.ExitStatus = a.Resize(32);
                    break;
                case OpKind.Fault:
                    var site = (FaultSite)op.Target!;
                    throw Path.Condition.Resolve(a) is { IsConstant: true } blamed
                        ? new MachineFault(site.Kind, site.Describe(start.Word(blamed))) { Code = site.Code, Address = start.Word(blamed) }
                        : new UndecidedException($"a solver cannot follow the program into its handler for {site.Kind}");
                case OpKind.Call:
                    values[i] = Call((Service)op.Target!, a, b, op.Width);
                    if (diversion is { } diverted && instruction is not null)
                    {
                        (Path.Pc, Path.PendingTarget) = diverted;
                        return;
                    }

                    break;
                default:
                    values[i] = Compute(op, a, b);
                    break;
            }
        }

        if (instruction is not null)
        {
            Advance(instruction.NextAddress, transfer, target, annuls);
        }

        Term At(short index) => index == Op.None ? null! : values[index];
    }

    private Term Call(Service service, Term a, Term b, int width)
    {
        if (service == Take || service == Give)
        {
            return asideValue = service == Give ? a : asideValue!;
        }

        var use = $"a value that '{service.Name}' uses";
        try
        {
            var model = service.Model ?? service.ModelOfTask?.Invoke(this);
            return (model is null ? null : Imitate(model, a, width)) ?? start.Constant(service.Run(this, Fix(a, use), Fix(b, use)), width);
        }
        catch (ValueNeededException needed)
        {
            throw new ValueNeededException(needed.Term, use);
        }
    }

    private void Advance(ulong following, Transfer? transfer, ulong target, bool annuls)
    {
        var (next, pending) = (Path.PendingTarget ?? following, default(ulong?));
        if (transfer is not null)
        {
            (next, pending) = transfer.IsDelayed ? (next, target) : (target, pending);
            Path.Calls = transfer.Kind switch
            {
                TransferKind.Call => new CallChain(Path.Calls, transfer.ReturnAddress),
                TransferKind.Return => Path.Calls?.Caller,
                _ => Path.Calls,
            };
        }

        var skipped = (next + (ulong)machine.Instructions.UnitCells) & machine.CodeSpace.AddressMask;
        (Path.Pc, Path.PendingTarget) = annuls ? (pending ?? skipped, null) : (next, pending);
    }
}

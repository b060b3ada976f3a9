using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

// Runs IR on terms. It follows the simulator's interpreter, case by case.
internal sealed partial class PathRunner
{
    // A fragment is IR that is no instruction, such as a register view. It takes its argument and gives its result by calling these,
    // which are recognised and never run.
    private static readonly Service TakeArgument = new("argument", _ => { });
    private static readonly Service GiveResult = new("result", _ => { });

    private Term? fragmentValue;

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

            Path.Control = diversion ?? Path.Control;
        }

        Path.Steps += StepTally.Of(terms, 1);
        Path.Length++;
        Path.WentBack = Path.Pc <= from;
    }

    /// <summary>Runs IR that is no instruction, and so takes no step and leaves the program counter alone.</summary>
    public Term RunFragment(Op[] ops, Term? argument = null)
    {
        var earlier = diversion;
        diversion = null;
        fragmentValue = argument;
        Interpret(ops, null);
        diversion ??= earlier;
        return fragmentValue!;
    }

    /// <summary>Goes where a fragment has sent control, if it has.</summary>
    public void TakeDiversion()
    {
        Path.Control = diversion ?? Path.Control;
        diversion = null;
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

    /// <summary>The value of an operand. Each kind of operation uses only the operands that it has.</summary>
    private static Term Operand(Term[] values, short index) => index == Op.None ? null! : values[index];

    private void Interpret(Op[] ops, FetchedInstruction? instruction)
    {
        var values = new Term[ops.Length];
        Transfer? transfer = null;
        ulong target = 0;
        var annuls = false;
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

            // A register can hold either outcome, so only other effects fork a path.
            var guard = op.IsGuarded ? Path.Condition.Resolve(values[op.Guard]) : terms.True;
            var isSkipped = op.Kind == OpKind.Write ? guard.IsFalse : !Decide(guard);
            if (isSkipped)
            {
                values[i] = terms.Constant(0, op.Width);
                continue;
            }

            var a = Operand(values, op.A);
            var b = Operand(values, op.B);
            switch (op.Kind)
            {
                case OpKind.Write:
                    Write(op.Register, guard.IsTrue ? a : guard.Select(a, Read(op.Register)));
                    break;
                case OpKind.Store:
                    StoreTerm(op.Space, Concretize(a, "an address"), op.Cells, b);
                    break;
                case OpKind.Jump:
                    transfer = (Transfer)op.Target!;
                    target = Concretize(a, "the target of a jump") & machine.CodeSpace.AddressMask;
                    break;
                case OpKind.Annul:
                    annuls = true;
                    break;
                case OpKind.Halt:
                    Path.ExitStatus = a.Resize(32);
                    break;
                case OpKind.Fault:
                    throw FaultAt((FaultSite)op.Target!, a);
                case OpKind.Call:
                    values[i] = op.Target is CheckService check ? Check(check, a, b, op.Width) : Call((Service)op.Target!, a, b, op.Width);
                    if (diversion is { } diverted && instruction is not null)
                    {
                        Path.Control = diverted;
                        return;
                    }

                    break;
                default:
                    values[i] = Evaluate(op, a, b, Operand(values, op.C));
                    break;
            }
        }

        if (instruction is not null)
        {
            Advance(instruction.NextAddress, transfer, target, annuls);
        }
    }

    private Term Evaluate(in Op op, Term a, Term b, Term c) => op.Kind switch
    {
        OpKind.Constant => start.Constant(op.Immediate, op.Width),
        OpKind.Read => Read(op.Register),
        OpKind.Select => Path.Condition.Resolve(a).Select(b, c),
        OpKind.Intrinsic => start.Constant(ApplyIntrinsic((Intrinsic)op.Target!, a, b, c), op.Width),
        OpKind.Load => LoadTerm(op.Space, Concretize(a, "an address"), op.Cells),
        _ => Compute(op, a, b),
    };

    private ulong ApplyIntrinsic(Intrinsic function, Term a, Term b, Term c)
    {
        var use = $"an operand of {function.Name}";
        return function.Apply(Concretize(a, use), Concretize(b, use), Concretize(c, use));
    }

    private Exception FaultAt(FaultSite site, Term blamed)
    {
        if (Path.Condition.Resolve(blamed) is not { IsConstant: true } known)
        {
            return new UndecidedException($"a solver cannot follow the program into its handler for {site.Kind}");
        }

        var word = start.Word(known);
        return new MachineFault(site.Kind, site.Describe(word)) { Code = site.Code, Address = word };
    }

    private Term Call(Service service, Term a, Term b, int width)
    {
        if (service == TakeArgument)
        {
            return fragmentValue!;
        }

        if (service == GiveResult)
        {
            fragmentValue = a;
            return a;
        }

        if (service == Speculation.Rare)
        {
            return terms.Constant(0, width);
        }

        var use = $"a value that '{service.Name}' uses";
        try
        {
            var model = service.Model ?? service.ModelOfTask?.Invoke(this);
            if (model is not null && Imitate(model, a, width) is { } result)
            {
                return result;
            }

            printedLength = null;
            var bits = service.Run(this, Concretize(a, use), Concretize(b, use));
            AddPrintedLength();
            return start.Constant(bits, width);
        }
        catch (ValueNeededException needed)
        {
            throw new ValueNeededException(needed.Term, use);
        }
    }

    private void Advance(ulong following, Transfer? transfer, ulong target, bool annuls)
    {
        var next = transfer is null ? Path.Control.FallThrough(following) : Path.Control.Jump(following, target, transfer.IsDelayed);
        if (annuls)
        {
            next = next.Annul((next.Pc + (ulong)machine.Instructions.UnitCells) & machine.CodeSpace.AddressMask);
        }

        Path.Control = next;
        Path.Calls = transfer?.Kind switch
        {
            TransferKind.Call => new CallChain(Path.Calls, transfer.ReturnAddress),
            TransferKind.Return => Path.Calls?.Caller,
            _ => Path.Calls,
        };
    }
}

using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.State;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Running;

/// <summary>How a described machine's routines are told where to return, and how they find that again.</summary>
/// <param name="Link">Does what a call does besides jumping, given the address to return to.</param>
/// <param name="Unlink">Does what a return does besides jumping, and gives the address.</param>
internal sealed record Linkage(Action<IrBuilder, ulong> Link, Func<IrBuilder, Value> Unlink)
{
    private static readonly Service RoutineAddress = new("routine", (machine, _, _) => machine.Pc);
    private static readonly Service EnterAt = new("enter", (machine, target, _) =>
    {
        machine.Divert(target);
        return 0;
    });

    public static Linkage In(Register register) => new((e, address) => e[register] = (long)address, e => e[register]);

    /// <summary>The address is pushed on a stack that grows down, and whose pointer is at its newest item.</summary>
    public static Linkage OnStack(Register pointer, DescribedMemory memory, int cells)
    {
        return new Linkage(Push, Pop);

        void Push(IrBuilder e, ulong address)
        {
            e[pointer] -= cells;
            e.Store(memory.Space, e[pointer], Value.Of(address, memory.Space.WidthOf(cells)));
        }

        Value Pop(IrBuilder e)
        {
            var address = e.Load(memory.Space, e[pointer], cells);
            e[pointer] += cells;
            return address;
        }
    }

    /// <summary>A link that a description spells out. It may go on elsewhere than at the routine's label.</summary>
    public static Action<IrBuilder, ulong> LinkBy(Meaning meaning, int addressBits) => (e, address) =>
    {
        var ops = IrBuilder.Build(inner => meaning.Run(inner, inner.Call(RoutineAddress), Value.Of(address, addressBits))).Ops;
        var values = new Value[ops.Length];
        for (var i = 0; i < ops.Length; i++)
        {
            var op = ops[i];
            values[i] = Value.Of(0, op.Width);
            e.If(op.IsGuarded ? values[op.Guard] : Value.True, () =>
                values[i] = op.Kind == OpKind.Jump ? e.Call(EnterAt, values[op.A]) : e.Replay(op, values));
        }
    };

    public static Func<IrBuilder, Value> UnlinkBy(Meaning meaning) => e => meaning.Run(e, e.Call(RoutineAddress));

    /// <summary>A step that cannot be taken, because the description does not say how.</summary>
    public static Value Refuse(IrBuilder e, string message)
    {
        e.Fault(new FaultSite(FaultKind.IllegalInstruction, _ => message));
        return Value.Of(0, Bits.MaxWidth);
    }

    /// <summary>What linking takes from a stack pointer, as far as that is a constant.</summary>
    public int PushedFrom(Register pointer)
    {
        var block = IrBuilder.Build(e => Link(e, 0));
        var steps = new long?[block.Ops.Length];
        long pushed = 0;
        for (var i = 0; i < steps.Length; i++)
        {
            var op = block.Ops[i];
            switch (op.Kind)
            {
                case OpKind.Read when op.Register == pointer:
                    steps[i] = pushed;
                    break;
                case OpKind.Add or OpKind.Subtract when block.ConstantAt(op.B) is { } constant:
                    steps[i] = steps[op.A] + (Bits.SignExtend(constant, op.Width) * (op.Kind == OpKind.Add ? -1 : 1));
                    break;
                case OpKind.Write when op.Register == pointer:
                    pushed = steps[op.A] ?? 0;
                    break;
            }
        }

        return (int)pushed;
    }
}

using AsmDsl.Describing.Meanings;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Running;

/// <summary>Statements of a description that run outside any instruction: at the start, on a fault, or when a device is used.</summary>
/// <remarks>
/// They reach the machine only through <see cref="IMachineState"/>, as a built-in machine's environment does. So the simulator, checked
/// runs and the prover need to know nothing about them.
/// </remarks>
internal sealed class Script
{
    // These are recognised and never run. Argument 0 is the program counter.
    private static readonly Service TakeArgument = new("argument", _ => { });
    private static readonly Service GiveResult = new("result", _ => { });

    public Script(Meaning meaning, bool hasResult, params int[] widths) => Ops = IrBuilder.Build(e =>
    {
        var counter = e.Call(TakeArgument, 0);
        var arguments = widths.Select((width, i) => e.Call(TakeArgument, i + 1, resultWidth: width)).ToArray();
        var result = meaning.Run(e, counter, arguments);
        if (hasResult)
        {
            e.Call(GiveResult, result);
        }
    }).Ops;

    public Op[] Ops { get; }

    public bool Jumps => Array.Exists(Ops, op => op.Kind == OpKind.Jump);

    public bool Halts => Array.Exists(Ops, op => op.Kind == OpKind.Halt);

    public bool UsesConsole => Array.Exists(Ops, op => op.Kind == OpKind.Call && op.Target != TakeArgument && op.Target != GiveResult);

    public Outcome Run(IMachineState machine, params ulong[] arguments)
    {
        var values = new ulong[Ops.Length];
        var outcome = default(Outcome);
        for (var i = 0; i < Ops.Length; i++)
        {
            var op = Ops[i];
            if (op.IsGuarded && values[op.Guard] == 0)
            {
                continue;
            }

            var a = op.A == Op.None ? 0 : values[op.A];
            var b = op.B == Op.None ? 0 : values[op.B];
            switch (op.Kind)
            {
                case OpKind.Write:
                    machine[op.Register] = a;
                    break;
                case OpKind.Store:
                    machine.Store(op.Space, a, b, op.Cells);
                    break;
                case OpKind.Jump:
                    outcome = outcome with { Target = a };
                    break;
                case OpKind.Halt:
                    machine.Halt((int)a);
                    outcome = outcome with { HasHalted = true };
                    break;
                case OpKind.Fault:
                    var site = (FaultSite)op.Target!;
                    throw new MachineFault(site.Kind, site.Describe(a)) { Address = a };
                case OpKind.Call when op.Target == TakeArgument:
                    values[i] = (a == 0 ? machine.Pc : arguments[a - 1]) & Bits.Mask(op.Width);
                    break;
                case OpKind.Call when op.Target == GiveResult:
                    outcome = outcome with { Result = a };
                    break;
                default:
                    values[i] = Evaluate(op, machine, a, b, op.C == Op.None ? 0 : values[op.C]);
                    break;
            }
        }

        return outcome;
    }

    private static ulong Evaluate(in Op op, IMachineState machine, ulong a, ulong b, ulong c) => op.Kind switch
    {
        OpKind.Constant => op.Immediate,
        OpKind.Read => machine[op.Register],
        OpKind.Load => machine.Load(op.Space, a, op.Cells),
        OpKind.Select => a != 0 ? b : c,
        OpKind.Intrinsic => ((Intrinsic)op.Target!).Apply(a, b, c) & Bits.Mask(op.Width),
        OpKind.Call => ((Service)op.Target!).Run(machine, a, b) & Bits.Mask(op.Width),

        // There is no instruction here for a skip to follow.
        OpKind.Annul => 0,
        _ => Arithmetic.Evaluate(op.Kind, op.Width, op.OperandWidth, a, b),
    };

    /// <summary>How a script ended.</summary>
    /// <param name="Result">Its value, if it has one.</param>
    /// <param name="Target">Where it asked to go on, if it did.</param>
    /// <param name="HasHalted">Whether it ended the run.</param>
    internal readonly record struct Outcome(ulong Result, ulong? Target, bool HasHalted);
}

using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>How to compute a group of flags from a few saved operands.</summary>
/// <param name="number">What compiled code stores to name it: its position in its region's list, counted from 1.</param>
/// <param name="flags">The group.</param>
/// <param name="values">The value of each flag, over the operands.</param>
/// <param name="operands">The locals that hold the operands.</param>
/// <param name="firstSlot">The slot in which the first operand is saved.</param>
internal sealed class DeferredFlags(int number, List<Register> flags, ValueTree[] values, ValueTree[] operands, int firstSlot)
{
    /// <summary>The number that says that a group's flags are up to date in their own slots.</summary>
    public const int None = 0;

    public int Number => number;

    public ValueTree[] Operands => operands;

    /// <summary>The IR by which the interpreter sets the flags from the saved operands.</summary>
    public Op[] Ops => field ??= IrBuilder.Build(SetFlags).Ops;

    public ValueTree ValueOf(Register flag) => values[flags.IndexOf(flag)];

    private void SetFlags(IrBuilder e)
    {
        for (var i = 0; i < values.Length; i++)
        {
            e[flags[i]] = ToIr(e, values[i]);
        }
    }

    private Value ToIr(IrBuilder e, ValueTree tree) => tree.Kind switch
    {
        OpKind.Constant => Value.Of(tree.Bits, tree.Width),
        OpKind.Read when tree.Register is { } register => e[register],

        // A narrow operand is saved in the low half of its slot alone.
        OpKind.Read when !tree.IsLong => Saved(e, tree, 64).Resize(tree.Width),
        OpKind.Read => Saved(e, tree, tree.Width),
        _ => e.Pure(tree.Kind, tree.Width, ToIr(e, tree.A!), OptionalToIr(e, tree.B), OptionalToIr(e, tree.C), tree.Intrinsic),
    };

    private Value Saved(IrBuilder e, ValueTree operand, int width) =>
        e[new Register("operand", width, RegisterRole.Hidden, firstSlot + Array.IndexOf(operands, operand))];

    private Value? OptionalToIr(IrBuilder e, ValueTree? tree) => tree is null ? default(Value?) : ToIr(e, tree);
}

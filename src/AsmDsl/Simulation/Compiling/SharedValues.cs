using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Finds the values of an instruction that are worth a temporary: those needed twice, or once and by a lazy flag too.</summary>
internal static class SharedValues
{
    /// <summary>For each operation: whether its value is to be kept.</summary>
    public static bool[] Find(Op[] ops, LazyFlags flags)
    {
        // The uses that are certain to be compiled. A lazy flag's is not one, since it may never be computed.
        var uses = new int[ops.Length];
        var feedsFlag = new bool[ops.Length];
        var isShared = new bool[ops.Length];
        for (var i = ops.Length - 1; i >= 0; i--)
        {
            var op = ops[i];
            var isFlagWrite = op.Kind == OpKind.Write && flags.IsLazy(op.Register);
            var isCompiledEffect = op.IsEffect && !isFlagWrite && op.Kind != OpKind.Annul;
            var isNeeded = uses[i] > 0 || isCompiledEffect || OpKinds.IsUnbounded(op.Kind);
            var usesOfOperands = isNeeded ? UsesOfOperands(op) : 0;
            foreach (var operand in (ReadOnlySpan<short>)[op.A, op.B, op.C])
            {
                if (operand != Op.None)
                {
                    uses[operand] += usesOfOperands;
                    feedsFlag[operand] |= isFlagWrite || (feedsFlag[i] && !op.IsEffect);
                }
            }

            if (op.IsGuarded)
            {
                uses[op.Guard] += usesOfOperands;
            }

            // Comparing again costs the host less than keeping the result.
            var isWorthKeeping = feedsFlag[i] ? uses[i] > 0 : uses[i] > 1 && !IsCondition(op, ops);
            isShared[i] = isWorthKeeping && !op.IsEffect;
        }

        return isShared;
    }

    /// <summary>A store may take several pieces, and the operands of unbounded arithmetic are checked as well as used.</summary>
    private static int UsesOfOperands(Op op) => op.Kind == OpKind.Store || OpKinds.IsUnbounded(op.Kind) ? 2 : 1;

    private static bool IsCondition(Op op, Op[] ops)
    {
        var isNegation = op is { Kind: OpKind.Xor, Width: 1 } && ops[op.B].Kind == OpKind.Constant;
        return isNegation || OpKinds.IsComparison(op.Kind);
    }
}

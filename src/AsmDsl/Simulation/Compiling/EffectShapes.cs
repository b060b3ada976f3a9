using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>What the order and the guards of an instruction's effects let the compiler do.</summary>
internal static class EffectShapes
{
    /// <summary>Compiled code makes all its checks before any change. That must not alter what the instruction does.</summary>
    public static bool CanDefer(Op[] ops)
    {
        var storedTo = new HashSet<MemorySpace>();

        // The selectors of the banked registers that have been written. Changing one would send that write to another bank.
        var selectorsUsed = new HashSet<Register>();
        foreach (var op in ops)
        {
            switch (op.Kind)
            {
                case OpKind.Fault when !op.IsGuarded:
                case OpKind.Load when storedTo.Contains(op.Space):
                case OpKind.Write when selectorsUsed.Contains(op.Register):
                    return false;
                case OpKind.Store:
                    storedTo.Add(op.Space);
                    break;
                case OpKind.Write when op.Register.Selector is { } selector:
                    selectorsUsed.Add(selector);
                    break;
            }
        }

        return true;
    }

    /// <inheritdoc cref="Node.Condition"/>
    public static short FindCondition(Op[] ops, List<Successor> successors)
    {
        if (successors is not [{ Jump: not null, Guard: var condition }, { Jump: null }])
        {
            return Op.None;
        }

        var effects = 0;
        for (var i = 0; i < ops.Length; i++)
        {
            // A write of lazy flags must be on both paths.
            if (ops[i].IsEffect && (i <= condition || !Implies(ops[i].Guard) || ops[i].Target is Register { IsSeldomRead: true }))
            {
                return Op.None;
            }

            effects += ops[i].IsEffect ? 1 : 0;
        }

        return effects > 1 ? condition : Op.None;

        bool Implies(short guard) =>
            guard != Op.None && (guard == condition || (ops[guard].Kind == OpKind.And && (Implies(ops[guard].A) || Implies(ops[guard].B))));
    }
}

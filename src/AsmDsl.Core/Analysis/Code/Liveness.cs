using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Says whether a register's value may still be needed. It looks only a short way ahead, and where it cannot tell, says yes.</summary>
internal static class Liveness
{
    private const int MostVisits = 64;

    public static bool IsLive(this ProgramCode code, Register register, CodeNode? from)
    {
        var convention = code.Machine.Convention;
        var outlivesReturn = !convention.IsBinding || convention.ResultRegisters.Contains(register) || convention.CalleeSaved.Contains(register);
        var (seen, waiting) = (new HashSet<FlowPoint>(), new Stack<FlowPoint>());
        var isLost = !Visit(from);
        while (!isLost && waiting.Count > 0)
        {
            var point = waiting.Pop();
            var (effects, jump) = (point.Node.Effects, point.Jump?.Effects);
            if (effects.Reads.Contains(register) || (effects.CallsOut && register.Role != RegisterRole.Flag) || point.Node.IsFaulty || seen.Count > MostVisits)
            {
                return true;
            }

            var returns = jump?.Transfer!.Kind == TransferKind.Return;
            if (effects.ChangesBank && register.Selector is not null)
            {
                // The routine's own bank goes with it when it returns.
                isLost = !returns || convention.CalleeSaved.Contains(register);
            }
            else if (!effects.IsPlain || !effects.Writes.Contains(register))
            {
                isLost = (jump is not null && (returns ? outlivesReturn : jump.IsCall || !Visit(code.At(jump.Target))))
                    || (point.Onward is { } onward && !Visit(code.At(onward)));
                if (point.Slot is { } slot && seen.Add(slot))
                {
                    waiting.Push(slot);
                }
            }
        }

        return isLost;

        bool Visit(CodeNode? node)
        {
            if (node is not null && seen.Add(new FlowPoint(node)))
            {
                waiting.Push(new FlowPoint(node));
            }

            return node is not null;
        }
    }
}

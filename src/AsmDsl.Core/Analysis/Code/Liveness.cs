using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Says whether a register's value may still be needed. It looks a short way ahead, and where it cannot tell, says yes.</summary>
internal static class Liveness
{
    private const int MostVisits = 64;

    public static bool IsLive(this ProgramCode code, Register register, CodeNode? from) => new Search(code, register).IsLiveAt(from);

    private sealed class Search(ProgramCode code, Register register)
    {
        private readonly HashSet<FlowPoint> seen = [];
        private readonly Stack<FlowPoint> waiting = new();

        private bool IsCalleeSaved => code.Machine.Convention.CalleeSaved.Contains(register);

        private bool OutlivesReturn =>
            !code.Machine.Convention.IsBinding || code.Machine.Convention.ResultRegisters.Contains(register) || IsCalleeSaved;

        public bool IsLiveAt(CodeNode? from)
        {
            if (!TryQueue(from))
            {
                return true;
            }

            while (waiting.Count > 0)
            {
                if (seen.Count > MostVisits || IsNeededAt(waiting.Pop()))
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>Whether an instruction may use the value, or takes it out of sight. If neither, it queues what runs next.</summary>
        private bool IsNeededAt(FlowPoint point)
        {
            var effects = point.Node.Effects;
            var serviceMayRead = effects.CallsOut && register.Role != RegisterRole.Flag;
            if (effects.Reads.Contains(register) || serviceMayRead || point.Node.IsFaulty)
            {
                return true;
            }

            var jump = point.Jump?.Effects;
            var returns = jump?.Transfer!.Kind == TransferKind.Return;
            if (effects.ChangesBank && register.Selector is not null)
            {
                // The routine's own bank goes with it when it returns.
                return !returns || IsCalleeSaved;
            }

            if (effects.IsPlain && effects.Writes.Contains(register))
            {
                return false;
            }

            if (jump is not null)
            {
                var escapes = returns ? OutlivesReturn : jump.IsCall || !TryQueue(code.At(jump.Target));
                if (escapes)
                {
                    return true;
                }
            }

            if (point.Onward is { } onward && !TryQueue(code.At(onward)))
            {
                return true;
            }

            if (point.Slot is { } slot)
            {
                Queue(slot);
            }

            return false;
        }

        /// <summary>Fails if there is no instruction to follow.</summary>
        private bool TryQueue(CodeNode? node)
        {
            if (node is null)
            {
                return false;
            }

            Queue(new FlowPoint(node));
            return true;
        }

        private void Queue(FlowPoint point)
        {
            if (seen.Add(point))
            {
                waiting.Push(point);
            }
        }
    }
}

using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Lets compiled code do the work of a service that has <see cref="Service.Steps"/>, such as spilling a register window.</summary>
/// <remarks>The work is done before the instruction, which then has no need of the service, and so takes no side exit.</remarks>
internal static class Housekeeping
{
    private static readonly FaultSite Needless = new(FaultKind.IllegalInstruction, _ => "there is no housekeeping to do");

    public static bool IsCalledBy(Op[] ops) => FindCall(ops) is not null;

    /// <summary>A block that faults unless an instruction needs its service, and then the service's steps. Empty if it has none.</summary>
    public static List<Op[]> StepsOf(Op[] ops, SharedProgram program)
    {
        if (FindCall(ops) is not { } index)
        {
            return [];
        }

        List<Op[]> steps = [IrBuilder.Build(TestNeed).Ops];
        foreach (var step in ((Service)ops[index].Target!).Steps)
        {
            var plain = IrBuilder.Build(step).Ops;
            steps.Add(program.Places?.Instrument(plain, program.Machine.DataSpace) ?? plain);
        }

        return steps;

        void TestNeed(IrBuilder e)
        {
            var values = new Value[index];
            for (var i = 0; i < index; i++)
            {
                values[i] = e.Replay(ops[i], values);
            }

            e.FaultIf(!values[ops[index].Guard], Needless);
        }
    }

    /// <summary>The position of the first effect, if that is a guarded call of a service with steps.</summary>
    private static int? FindCall(Op[] ops)
    {
        for (var i = 0; i < ops.Length; i++)
        {
            if (ops[i].IsEffect)
            {
                return ops[i] is { IsGuarded: true, Target: Service { Steps.Count: > 0 } } ? i : null;
            }
        }

        return null;
    }
}

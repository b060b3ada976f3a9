using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

// Instructions that run only if a condition holds. The path forks at the first of them, so that on each arm an instruction either
// runs in full or not at all. The arms stay apart for as long as the instructions make the same test or its opposite. That is how a
// conditional pop of pc moves the stack pointer only on the path that returns.
internal sealed partial class RoutineWalker
{
    /// <summary>Whether the next instruction is reached only from this one, and makes the same test of the same flags.</summary>
    private static bool SharesTest(CodeNode node)
    {
        var keepsFlags = !node.Effects.Writes.Exists(register => register.Role == RegisterRole.Flag);
        return keepsFlags
            && node.Next is { IsFaulty: false, Block.Predicate: { } next }
            && !IsJoin(node.Next)
            && next.Code / 2 == node.Block.Predicate!.Code / 2;
    }

    /// <summary>Walks both arms, and joins those that go on. Returns the instruction after them if the walk can go on with it.</summary>
    private CodeNode? WalkConditionals(CodeNode node, ref FlowState state)
    {
        // By the low bit of the condition that holds on each.
        var arms = new FlowState?[2];
        var holds = Stepper.ConditionHolds(node, state);
        var first = node.Block.Predicate!.Code % 2;
        arms[first] = holds == false ? null : state.Copy();
        arms[1 - first] = holds == true ? null : state;

        StepArm(node, arms);
        while (SharesTest(node) && analysis.Spend(node.Next!))
        {
            node = node.Next!;
            StepArm(node, arms);
        }

        if ((arms[0] ?? arms[1]) is not { } joined)
        {
            return null;
        }

        // A later instruction may undo what one arm did to the stack, so the two need not agree on it.
        joined.Join(arms[1] ?? joined, closesLoop: true);
        state = joined;
        return Fall(node, node.Instruction.NextAddress, state);
    }

    /// <summary>Runs an instruction on the arm where its condition holds. An arm that jumps or stops is dropped.</summary>
    private void StepArm(CodeNode node, FlowState?[] arms)
    {
        var side = node.Block.Predicate!.Code % 2;
        var running = arms[side];
        var skipping = arms[1 - side];

        // The arms meet where a call comes back to, so a frame that only one of them has cannot be followed.
        var hasOwnFrame = running is not null && skipping is not null && StackPointer(running) != StackPointer(skipping);
        if (node.Effects.IsCall && hasOwnFrame)
        {
            Routine.Escapes = true;
            arms[0] = null;
            arms[1] = null;
            return;
        }

        var hasLeft = running is not null && Step(node, running) is null;
        arms[side] = hasLeft ? null : running;
        skipping?.MayBeUnreachable = hasLeft && !node.Effects.IsCall;
    }
}

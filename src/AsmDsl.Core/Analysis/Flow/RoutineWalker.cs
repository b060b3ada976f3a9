using AsmDsl.Linking;

namespace AsmDsl.Analysis;

/// <summary>Follows every path through one routine until what is known stops changing, and then once more for the checks.</summary>
/// <remarks>
/// <para>
/// States are kept only where paths may meet, one for each register bank. A run is the straight code from one such place to the next,
/// and runs wait in order of address. While checking, nothing is merged and no callee is asked for, so each check sees final states.
/// A jump's delay slot runs before the jump takes effect. Wherever flow cannot be followed, the path ends and the routine
/// <see cref="Routine.Escapes"/>, which makes its callers assume no more than the calling convention.
/// </para>
/// <para>These heuristics read the writer's intent:</para>
/// <list type="bullet">
/// <item><b>Tail call.</b> A call whose delay slot overwrites its return address is a jump (<see cref="KeepsLink"/>).</item>
/// <item><b>Falling in.</b> Running on into a routine is a way of calling it, unless it is stray (<see cref="IsStray"/>).</item>
/// <item><b>Idle loop.</b> A jump to itself is a halt (<see cref="IsIdleLoop"/>).</item>
/// <item><b>Inline word.</b> A word after a call that could only fault is skipped (<see cref="PastInlineWord"/>).</item>
/// <item><b>Push and return</b> is a computed jump (<see cref="IsPushedJump"/>).</item>
/// <item><b>Popped arguments.</b> A routine that reads arguments on the stack may take them off (<see cref="ImbalanceOf"/>).</item>
/// </list>
/// </remarks>
internal sealed partial class RoutineWalker
{
    /// <summary>An instruction that runs in more register banks than this is in a loop that never gives them back.</summary>
    private const int MostBanks = 2;

    private readonly FlowAnalysis analysis;
    private readonly FlowContext context;
    private readonly Dictionary<int, List<FlowState>> states = [];
    private readonly SortedSet<int> waiting = [];
    private readonly HashSet<int> loopHeads = [];
    private FlowCheck[] checks = [];

    public RoutineWalker(FlowAnalysis analysis, Routine routine)
    {
        this.analysis = analysis;
        context = analysis.Context;
        Routine = routine;
        states[routine.Entry.Index] = [context.Locations.Start.Copy()];
        waiting.Add(routine.Entry.Index);
    }

    public Routine Routine { get; }

    private ProgramCode Code => context.Code;

    private bool IsChecking => checks.Length > 0;

    /// <summary>Works until it is done, or until it needs a routine that has not been followed yet, which it returns.</summary>
    public Routine? Advance()
    {
        while (waiting.Count > 0 && !analysis.IsSpent)
        {
            var index = waiting.Min;
            waiting.Remove(index);
            for (var i = 0; i < states[index].Count; i++)
            {
                Walk(Code.Nodes[index], states[index][i].Copy());
            }

            if (needed is { } callee)
            {
                needed = null;
                waiting.Add(index);
                return callee;
            }
        }

        return null;
    }

    public void Check(FlowCheck[] all)
    {
        checks = all;
        foreach (var index in states.Keys.OrderBy(index => index))
        {
            // Nothing is merged while checking, so this is the last use of each state.
            states[index].ForEach(state => Walk(Code.Nodes[index], IsChecking ? state : state.Copy()));
        }
    }

    /// <summary>Whether paths may meet at an instruction, so that what is known there has to be kept.</summary>
    private static bool IsJoin(CodeNode node) => node.IsLabelled || node.FollowsCall;

    private void Walk(CodeNode first, FlowState state)
    {
        runStart = first;
        var node = first;
        while (node is not null && analysis.Spend(node))
        {
            if (node is { IsFaulty: true, Effects.IsPlain: false })
            {
                Routine.Escapes = true;
                return;
            }

            if (node.Block.Predicate is not null)
            {
                node = WalkConditionals(node, ref state);
            }
            else
            {
                node = Step(node, state) is { } onward ? Fall(node, onward, state) : null;
            }
        }
    }

    /// <summary>Runs an instruction and takes any jump. Returns the address at which the same path goes on, if it does.</summary>
    private ulong? Step(CodeNode node, FlowState state)
    {
        var point = new FlowPoint(node);
        var stack = StackPointer(state);
        var result = analysis.Stepper.Run(new Visit(Routine, node, state), checks, conditionHolds: true);
        if (result.Stops || !KnowsBank(node, state))
        {
            return null;
        }

        var alwaysJumps = result.Jumps == true;
        if (result.Jumps != false)
        {
            Take(point, result.Target, alwaysJumps ? state : state.Copy(), stack);
        }

        // For all that is known, a conditional branch may always be taken.
        state.MayBeUnreachable |= result.Jumps is null;
        return alwaysJumps ? null : point.Onward;
    }

    /// <summary>Runs the delay slot of a jump that is taken, and then makes the jump.</summary>
    private void Take(FlowPoint point, in JumpTarget target, FlowState state, Known stackBefore)
    {
        if (point.Node.Effects.HasSlot)
        {
            if (point.Slot?.Node is not { Effects.Jump: null } slot)
            {
                Routine.Escapes = true;
                return;
            }

            analysis.Spend(slot);
            if (analysis.Stepper.Run(new Visit(Routine, slot, state), checks).Stops || !KnowsBank(slot, state))
            {
                return;
            }
        }

        state.MayBeUnreachable = false;
        Transfer(new Visit(Routine, point.Node, state), target, stackBefore);
    }

    private bool KnowsBank(CodeNode node, FlowState state)
    {
        var isKnown = !node.Effects.ChangesBank || state.KnowsBank;
        Routine.Escapes |= !isKnown;
        return isKnown;
    }

    /// <summary>Passes to the next address. Returns the instruction there if the walk can simply go on with it.</summary>
    private CodeNode? Fall(CodeNode from, ulong address, FlowState state)
    {
        if (Code.OtherAt(address) is { Kind: ContentKind.Padding } padding && Code.EffectsAt(address) is { IsNop: true })
        {
            address += (ulong)padding.Length;
        }

        var next = Code.At(address);
        if (next is null || next.Module.IsLibrary != from.Module.IsLibrary || IsStray(from, next, state))
        {
            RunOn(new Visit(Routine, from, state), address);
            return null;
        }

        if (IsJoin(next))
        {
            Merge(from, next, state);
            return null;
        }

        return next;
    }

    /// <summary>
    /// Whether falling into a routine is not a way of calling it: it may never happen, or the routine would have nowhere to return to.
    /// </summary>
    private bool IsStray(CodeNode from, CodeNode next, FlowState state)
    {
        var startsRoutine = next.Has(ReferenceKinds.Called | ReferenceKinds.Declared | ReferenceKinds.Exported);
        if (!startsRoutine || next == Routine.Entry)
        {
            return false;
        }

        if (state.MayBeUnreachable)
        {
            return true;
        }

        var needsReturnAddress = next.Has(ReferenceKinds.Called) && !from.Effects.ChangesBank;
        return needsReturnAddress && context.Locations.Link is { } link && state[link].IsOnly(Provenance.Linked);
    }

    /// <summary>Ends a path that reaches an address where it should not go on.</summary>
    private void RunOn(in Visit visit, ulong address)
    {
        if (Code.Machine.HaltsAtEndOfCode)
        {
            Routine.MayHalt = true;
            Routine.Escapes |= Code.At(address) is not null;
            return;
        }

        Routine.Escapes = true;
        foreach (var check in checks)
        {
            check.RunningOn(visit, address);
        }
    }

    /// <summary>Joins a state into what is known at an instruction, and queues that instruction if anything changed.</summary>
    private void Merge(CodeNode from, CodeNode node, FlowState state)
    {
        if (IsChecking)
        {
            return;
        }

        if (node.Index <= from.Index)
        {
            loopHeads.Add(node.Index);
        }

        if (!states.TryGetValue(node.Index, out var banks))
        {
            banks = [];
            states[node.Index] = banks;
        }

        if (banks.Find(other => other.Bank == state.Bank) is { } known)
        {
            if (known.Join(state, loopHeads.Contains(node.Index)))
            {
                waiting.Add(node.Index);
            }
        }
        else if (banks.Count < MostBanks)
        {
            banks.Add(state.Copy());
            waiting.Add(node.Index);
        }
        else
        {
            Routine.Escapes = true;
        }
    }

    private Known StackPointer(FlowState state) =>
        context.Locations.StackPointer < 0 ? default : state[context.Locations.StackPointer].Value;
}

using AsmDsl.Linking;

namespace AsmDsl.Analysis;

/// <summary>Follows every path through one routine until what is known stops changing, and then once more for the checks.</summary>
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
        (this.analysis, context, Routine) = (analysis, analysis.Context, routine);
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
        for (var node = first; node is not null && analysis.Spend(node);)
        {
            var point = new FlowPoint(node);
            var stack = StackPointer(state);
            var outcome = analysis.Stepper.Run(new Visit(Routine, node, state), checks);
            if (outcome.Stops || !KnowsBank(node, state))
            {
                return;
            }

            if (outcome.Jumps != false)
            {
                Take(point, outcome.Target, outcome.Jumps == true ? state : state.Copy(), stack);
            }

            if (outcome.Jumps == true || point.Onward is not { } onward)
            {
                return;
            }

            state.IsDoubtful |= outcome.Jumps is null;
            node = Fall(node, onward, state);
        }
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

        state.IsDoubtful = false;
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
        if (next is null || next.Module.IsLibrary != from.Module.IsLibrary || (next.Has(Marks.Called | Marks.Declared | Marks.Exported) && IsStray(from, next, state)))
        {
            RunOn(new Visit(Routine, from, state), address);
        }
        else if (IsJoin(next))
        {
            Merge(from, next, state);
        }
        else
        {
            return next;
        }

        return null;
    }

    /// <summary>Whether falling into a routine is not a way of calling it: it may never happen, or the routine would have nowhere to return to.</summary>
    private bool IsStray(CodeNode from, CodeNode entry, FlowState state) =>
        entry != Routine.Entry
            && (state.IsDoubtful || (entry.Has(Marks.Called) && !from.Effects.ChangesBank && context.Locations.Link is { } link && state[link].IsOnly(Provenance.Linked)));

    private void RunOn(in Visit visit, ulong address)
    {
        Routine.MayHalt |= Code.Machine.HaltsAtEndOfCode;
        Routine.Escapes |= !Code.Machine.HaltsAtEndOfCode || Code.At(address) is not null;
        foreach (var check in Code.Machine.HaltsAtEndOfCode ? [] : checks)
        {
            check.RunningOn(visit, address);
        }
    }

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

        var banks = states.TryGetValue(node.Index, out var found) ? found : states[node.Index] = [];
        if (banks.Find(other => other.Bank == state.Bank) is { } known)
        {
            if (!known.Join(state, loopHeads.Contains(node.Index)))
            {
                return;
            }
        }
        else if (banks.Count < MostBanks)
        {
            banks.Add(state.Copy());
        }
        else
        {
            Routine.Escapes = true;
            return;
        }

        waiting.Add(node.Index);
    }

    private Known StackPointer(FlowState state) => context.Locations.StackPointer < 0 ? default : state[context.Locations.StackPointer].Value;
}

using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

// Jumps, calls and returns.
internal sealed partial class RoutineWalker
{
    // The runs in which the routine calls itself. They are walked again whenever more is learnt about how it returns.
    private readonly HashSet<int> selfCalls = [];
    private CodeNode? runStart;

    // A callee that has to be followed before this routine can go on.
    private Routine? needed;

    /// <summary>Whether the return address of a call has survived its delay slot. If not, it is a tail call, which is a jump.</summary>
    private static bool KeepsLink(in Visit call) => call.Node.Link is not { } link || call.State[link].Value.IsLinkOf(call.Node);

    /// <summary>A jump to itself, or to a nop just before it, is how a program stops where there is no other way.</summary>
    private static bool IsIdleLoop(CodeNode jump, CodeNode destination) =>
        destination == jump || (destination == jump.Previous && destination.Effects.IsNop);

    private static bool IsBranchInTable(CodeNode node) => node is { IsLabelled: false, Effects: { AlwaysLeaves: true, Target: not null } };

    private void Transfer(in Visit jump, in JumpTarget target, Known stackBefore)
    {
        var kind = jump.Node.Effects.Transfer!.Kind;
        if (kind == TransferKind.Call && !Code.References.OnlyReadsPc(jump.Node) && KeepsLink(jump))
        {
            Call(jump, target.Value.Kind == KnownKind.Constant ? Code.At(target.Value.Number) : null);
        }
        else if (kind == TransferKind.Return && target.IsStaleLink)
        {
            Return(jump, target, stackBefore);
        }
        else if (target.Value.Kind == KnownKind.Constant)
        {
            JumpTo(jump, target.Value.Number);
        }
        else if (ArmsOf(jump.Node, target.Value) is { Count: > 0 } arms)
        {
            JumpToEach(jump, arms);
        }
        else if (kind == TransferKind.Return || ReturnOffset(target.Value) is not null)
        {
            Return(jump, target, stackBefore);
        }
        else
        {
            Routine.Escapes = true;
        }
    }

    private void JumpTo(in Visit jump, ulong address)
    {
        var destination = Code.At(address);
        var entersLibrary = destination is { Module.IsLibrary: true } && !jump.Node.Module.IsLibrary;
        if (destination is { IsLabelled: true } && !entersLibrary)
        {
            Routine.MayHalt |= IsIdleLoop(jump.Node, destination);
            Merge(jump.Node, destination, jump.State);
        }
        else if (destination is null && (Code.Machine.HaltsAtEndOfCode || Code.References.LabelAt(address) is not null))
        {
            RunOn(jump, address);
        }
        else
        {
            Routine.Escapes = true;
        }
    }

    /// <summary>The instructions that a jump through a table may go to, or null for any other jump.</summary>
    /// <remarks>A conditional jump past the next instruction, which takes the cases out of range, goes into a table of branches.</remarks>
    private List<CodeNode>? ArmsOf(CodeNode jump, Known target) => target.Kind switch
    {
        KnownKind.TableEntry => [.. Code.References.TableAt(target.Number).Distinct()],
        KnownKind.Indexed when jump.Block.Predicate is not null && target.Number == jump.Next?.Instruction.NextAddress =>
            [.. Code.Nodes.Skip(jump.Index + 2).TakeWhile(IsBranchInTable)],
        _ => null,
    };

    private void JumpToEach(in Visit jump, List<CodeNode> arms)
    {
        foreach (var arm in arms)
        {
            if (analysis.Spend(arm))
            {
                Merge(jump.Node, arm, jump.State);
            }
        }
    }

    /// <summary>How far an address is from the one that the routine was given to return to, if that is known.</summary>
    private long? ReturnOffset(Known target) =>
        Routine.Link is { } link ? target.OffsetFrom(context.Locations.Start.Locate(link), link.Width) : null;

    private void Call(in Visit call, CodeNode? entry)
    {
        var callee = entry is null ? null : analysis.RoutineAt(entry, call.Node.Link);
        if (callee is not null && !analysis.HasStarted(callee) && !IsChecking)
        {
            needed = callee;
            return;
        }

        AdoptLink(call);
        if (callee == Routine)
        {
            selfCalls.Add(runStart!.Index);
        }

        var back = callee is not null && HasSummary(callee) ? CallKnown(call, callee) : CallUnknown(call);
        if (back is { } address && Fall(call.Node, PastInlineWord(address), call.State) is { } next)
        {
            Merge(call.Node, next, call.State);
        }
    }

    /// <summary>If an earlier instruction has put a call's return address in the link register, counts that as the call's doing.</summary>
    private void AdoptLink(in Visit call)
    {
        var back = call.Node.Effects.Transfer!.ReturnAddress;
        if (call.Node.Link is null && context.Locations.Link is { } link && call.State[link].Value == Known.Of(back))
        {
            call.State[link] = new Fact(new Known(KnownKind.Link, back, call.Node.Index), Provenance.Linked, call.Node);
        }
    }

    /// <summary>Whether a callee's summary can be used. In mutual recursion, one routine is called while it is still unfinished.</summary>
    private bool HasSummary(Routine callee) => !callee.Escapes && (callee == Routine || analysis.HasFinished(callee));

    /// <summary>Applies the calling convention, and gives the address that the callee comes back to.</summary>
    private ulong CallUnknown(in Visit call)
    {
        analysis.Calls.ApplyUnknown(call);
        return call.Node.Effects.Transfer!.ReturnAddress;
    }

    /// <summary>Applies a callee's summary, and gives the address that it comes back to, or null if it never does.</summary>
    private ulong? CallKnown(in Visit call, Routine callee)
    {
        context.Callees[call.Node] = callee;
        foreach (var check in checks)
        {
            check.Calling(call, callee);
        }

        Routine.MayHalt |= callee.MayHalt;
        if (callee.Exit is null)
        {
            return null;
        }

        var link = call.Node.Link is { } register ? call.State[register].Value.Constant : null;
        analysis.Calls.Apply(call, callee, callee.Exit);

        // It may have moved its return address, or be one that only seems able to return.
        call.State.MayBeUnreachable = callee.ReturnOffset is null || callee.MayHalt;
        return (link + (ulong?)callee.ReturnOffset) ?? call.Node.Effects.Transfer!.ReturnAddress;
    }

    /// <summary>A word after a call that could only fault is something for the callee to skip, such as the size of a structure.</summary>
    private ulong PastInlineWord(ulong address) =>
        Code.At(address) is { Effects: { Stops: true, MayHalt: false }, Next: { } after } ? after.Address : address;

    private void Return(in Visit jump, in JumpTarget target, Known stackBefore)
    {
        // A return that pops its address is judged by the stack as it found it.
        var locations = context.Locations;
        var stack = locations.LinkIsOnStack ? stackBefore : StackPointer(jump.State);
        var moved = stack.OffsetFrom(locations.StackPointer, locations.Convention.WordWidth);
        var mayBeLower = moved < 0 || stack.Kind == KnownKind.Uneven;
        if (mayBeLower && IsPushedJump(jump.Node))
        {
            Routine.Escapes = true;
            return;
        }

        var imbalance = ImbalanceOf(stack, moved);
        foreach (var check in checks)
        {
            check.Returning(jump, target, imbalance);
        }

        if (!jump.State.IsInEntryBank || target.IsStaleLink)
        {
            Routine.Escapes = true;
        }
        else if (!IsChecking)
        {
            Routine.IsUnbalanced |= imbalance != default;
            var popsOwnLink = locations.LinkIsOnStack && moved == 0 && !Routine.Saved.Contains(locations.StackPointer);
            Leave(jump.State, popsOwnLink ? 0 : ReturnOffset(target.Value));
        }
    }

    /// <summary>Pushing an address and at once returning to it is a computed jump.</summary>
    private bool IsPushedJump(CodeNode jump) =>
        context.Locations.LinkIsOnStack && jump is { IsLabelled: false, Previous.Effects: { Stores: true, IsPlain: true } };

    /// <summary>How far the stack pointer is from where it should be: a constant, uneven, or nothing if it is right or unknown.</summary>
    private Known ImbalanceOf(Known stack, long? moved) => moved switch
    {
        < 0 => Known.Of((ulong)moved.Value),
        > 0 when !Routine.ReadsStackArguments => Known.Of((ulong)moved.Value),
        _ => stack.Kind == KnownKind.Uneven ? stack : default,
    };

    /// <summary>Joins one way of returning into the routine's summary.</summary>
    private void Leave(FlowState state, long? offset)
    {
        var isFirst = Routine.Exit is null;
        Routine.ReturnOffset = isFirst || Routine.ReturnOffset == offset ? offset : null;
        Routine.Exit ??= state.Copy();
        var changed = Routine.Exit.Join(state, closesLoop: true);
        if (changed || isFirst)
        {
            waiting.UnionWith(selfCalls);
        }
    }
}

using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

// Jumps, calls and returns.
internal sealed partial class RoutineWalker
{
    private readonly HashSet<int> selfCalls = [];
    private CodeNode? runStart;
    private Routine? needed;

    private void Transfer(in Visit jump, in JumpTarget target, Known stackBefore)
    {
        var (kind, value) = (jump.Node.Effects.Transfer!.Kind, target.Value);
        var destination = value.Kind == KnownKind.Constant ? Code.At(value.Number) : null;
        if (kind == TransferKind.Call && !Code.References.IsCallInName(jump.Node) && KeepsLink(jump))
        {
            Call(jump, destination);
        }
        else if (kind == TransferKind.Return && target.IsStaleLink)
        {
            Return(jump, target, stackBefore);
        }
        else if (destination is { IsLabelled: true } && (!destination.Module.IsLibrary || jump.Node.Module.IsLibrary))
        {
            // A jump to itself is how a program stops where there is no other way.
            Routine.MayHalt |= destination == jump.Node || (destination == jump.Node.Previous && destination.Effects.IsNop);
            Merge(jump.Node, destination, jump.State);
        }
        else if (value.Kind == KnownKind.Constant && destination is null && (Code.Machine.HaltsAtEndOfCode || Code.References.LabelAt(value.Number) is not null))
        {
            RunOn(jump, value.Number);
        }
        else if (value.Kind == KnownKind.TableEntry && Code.References.TableAt(value.Number).Distinct().ToList() is { Count: > 0 } cases)
        {
            foreach (var arm in cases.Where(analysis.Spend))
            {
                Merge(jump.Node, arm, jump.State);
            }
        }
        else if (value.Kind != KnownKind.Constant && (kind == TransferKind.Return || ReturnOffset(value) is not null))
        {
            Return(jump, target, stackBefore);
        }
        else
        {
            Routine.Escapes = true;
        }
    }

    /// <summary>Whether the return address of a call has survived its delay slot. If not, it is a tail call, which is a jump.</summary>
    private static bool KeepsLink(in Visit call) =>
        call.Node.Link is not { } link || (call.State[link].Value is { Kind: KnownKind.Link } held && held.Base == call.Node.Index);

    private long? ReturnOffset(Known target) => Routine.Link is { } link ? target.OffsetFrom(context.Locations.Start.Locate(link), link.Width) : null;

    private void Call(in Visit call, CodeNode? entry)
    {
        var callee = entry is null ? null : analysis.RoutineAt(entry, call.Node.Link);
        if (callee is not null && !analysis.HasStarted(callee) && !IsChecking)
        {
            needed = callee;
            return;
        }

        if (callee == Routine)
        {
            selfCalls.Add(runStart!.Index);
        }

        var back = call.Node.Effects.Transfer!.ReturnAddress;
        if (callee is null || callee.Escapes || (callee != Routine && !analysis.HasFinished(callee)))
        {
            analysis.Calls.ApplyUnknown(call);
        }
        else
        {
            context.Callees[call.Node] = callee;
            foreach (var check in checks)
            {
                check.Calling(call, callee);
            }

            Routine.MayHalt |= callee.MayHalt;
            if (callee.Exit is null)
            {
                return;
            }

            var link = call.Node.Link is { } register ? call.State[register].Value.Constant : null;
            analysis.Calls.Apply(call, callee, callee.Exit);
            back = link + (ulong?)callee.ReturnOffset ?? back;

            // It may have moved its return address, or be one that only seems able to return.
            call.State.IsDoubtful = callee.ReturnOffset is null || callee.MayHalt;
        }

        // A word that could only fault is something for the callee to skip, such as the size of a structure.
        back = Code.At(back) is { Effects: { Stops: true, MayHalt: false }, Next: { } after } ? after.Address : back;
        if (Fall(call.Node, back, call.State) is { } next)
        {
            Merge(call.Node, next, call.State);
        }
    }

    private void Return(in Visit jump, in JumpTarget target, Known stackBefore)
    {
        var locations = context.Locations;
        var stack = locations.LinkIsOnStack ? stackBefore : StackPointer(jump.State);
        var moved = stack.OffsetFrom(locations.StackPointer, locations.Convention.WordWidth);
        if (locations.LinkIsOnStack && moved < 0 && jump.Node.Previous is { Effects: { Stores: true, IsPlain: true } } && !jump.Node.IsLabelled)
        {
            // Pushing an address and returning to it is a computed jump.
            Routine.Escapes = true;
            return;
        }

        var imbalance = moved is { } amount && (amount < 0 || (amount > 0 && !Routine.ReadsStackArguments)) ? Known.Of((ulong)amount)
            : stack.Kind == KnownKind.Uneven ? stack
            : default;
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
            Leave(jump.State, locations.LinkIsOnStack && moved == 0 && !Routine.Saved.Contains(locations.StackPointer) ? 0 : ReturnOffset(target.Value));
        }
    }

    private void Leave(FlowState state, long? offset)
    {
        var isFirst = Routine.Exit is null;
        Routine.ReturnOffset = isFirst || Routine.ReturnOffset == offset ? offset : null;
        Routine.Exit ??= state.Copy();
        if (Routine.Exit.Join(state, closesLoop: true) || isFirst)
        {
            waiting.UnionWith(selfCalls);
        }
    }
}

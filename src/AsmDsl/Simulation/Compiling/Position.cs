using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Compiling;

/// <summary>
/// A point of execution: a <see cref="ControlState{TAddress}"/> that is known when compiling. A delay slot is a different position
/// for each jump that is pending in it, so that slots, annulling and jumps in slots all become plain edges.
/// </summary>
internal sealed record Position(Destination Next, Destination? Pending = null)
{
    public bool HasComputedPart => Next.IsComputed || Pending is { IsComputed: true };

    private ControlState<Destination> State => new(Next, Pending);

    public static Position At(ulong address) => new(new Destination(address));

    public Position FallThrough(Destination following) => From(State.FallThrough(following));

    public Position Jump(Destination following, Destination target, bool isDelayed) => From(State.Jump(following, target, isDelayed));

    public Position Annul(Destination afterSkipped) => From(State.Annul(afterSkipped));

    private static Position From(ControlState<Destination> state) => new(state.Pc, state.PendingTarget);
}

using System.Runtime.CompilerServices;

namespace AsmDsl.Semantics;

/// <summary>
/// Where control is between two instructions. This is the one statement of the rule for delay slots and annulling.
/// </summary>
/// <remarks>
/// An annulled instruction is skipped as part of the instruction that annuls it, so no "skip the next one" flag outlives a step.
/// These two values are therefore all that a pause, a snapshot or an interrupt must keep in order to resume, in a delay slot too.
/// </remarks>
/// <typeparam name="TAddress">A number, or whatever stands for an address that is not known yet.</typeparam>
/// <param name="Pc">The instruction that runs next.</param>
/// <param name="PendingTarget">If that instruction is in the delay slot of a taken jump: where control goes after it.</param>
internal readonly record struct ControlState<TAddress>(TAddress Pc, TAddress? PendingTarget = null)
    where TAddress : struct
{
    /// <summary>The state after the instruction at <see cref="Pc"/> has run and taken no jump.</summary>
    /// <param name="following">The address at which that instruction ends.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ControlState<TAddress> FallThrough(TAddress following) => new(PendingTarget ?? following);

    /// <summary>
    /// The state after the instruction at <see cref="Pc"/> has taken a jump. A delayed jump first lets one more instruction run:
    /// the one that would have come next anyway, which in a delay slot is the earlier jump's target.
    /// </summary>
    /// <param name="following">The address at which that instruction ends.</param>
    /// <param name="target">Where the jump goes.</param>
    /// <param name="isDelayed">Whether the jump has a delay slot.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ControlState<TAddress> Jump(TAddress following, TAddress target, bool isDelayed) =>
        isDelayed ? new(FallThrough(following).Pc, target) : new(target);

    /// <summary>
    /// Skips the instruction at <see cref="Pc"/>. If an instruction annuls, apply this to the state that
    /// <see cref="FallThrough"/> or <see cref="Jump"/> gave for it.
    /// </summary>
    /// <param name="afterSkipped">The address one instruction unit past <see cref="Pc"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ControlState<TAddress> Annul(TAddress afterSkipped) => FallThrough(afterSkipped);
}

namespace AsmDsl.Analysis;

/// <summary>
/// An address as one instruction sees it. With these, <see cref="Semantics.ControlState{TAddress}"/> can say what runs next
/// though the target of a jump is not known.
/// </summary>
internal enum RelativeAddress
{
    Here,
    Following,

    /// <summary>The instruction after the following one.</summary>
    AfterFollowing,

    /// <summary>Where this instruction jumps to.</summary>
    Target,

    /// <summary>Where the jump goes in whose delay slot this instruction is.</summary>
    EarlierTarget,
}

namespace AsmDsl.Analysis;

/// <summary>The last thing that happened to a register. Where paths meet, it has the flags of each.</summary>
[Flags]
internal enum Provenance : short
{
    None = 0,

    /// <summary>The routine has not written it.</summary>
    Unset = 1,

    /// <summary>The routine has worked on it, but never gave it a first value.</summary>
    Accumulated = 2,

    /// <summary>The routine has put back what it held at entry.</summary>
    Kept = 4,
    Computed = 8,
    Loaded = 16,

    /// <summary>A callee or the environment changed it, perhaps to give a result.</summary>
    Returned = 32,

    /// <summary>A callee overwrote it for its own ends.</summary>
    Clobbered = 64,

    /// <summary>A call or trap left its return address in it.</summary>
    Linked = 128,

    /// <summary>Beside another flag: nothing has used the value yet.</summary>
    Unread = 256,
}

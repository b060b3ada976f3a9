namespace AsmDsl.Analysis;

/// <summary>What may be assumed about how a routine is entered.</summary>
internal enum RoutineKind
{
    /// <summary>The whole program starts here.</summary>
    Start,

    /// <summary>It is meant for callers elsewhere, who know only the convention.</summary>
    Public,

    /// <summary>Its callers may have an agreement of their own with it.</summary>
    Private,

    /// <summary>Nothing is known: it may be a handler, or the middle of another routine.</summary>
    Fragment,
}

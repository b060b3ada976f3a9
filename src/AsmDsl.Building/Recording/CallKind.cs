namespace AsmDsl.Building;

/// <summary>What a call adds to a program.</summary>
internal enum CallKind
{
    Statement,
    Label,

    /// <summary>Any number of calls that analysis cannot see.</summary>
    Gap,
}

namespace AsmDsl.Linking;

/// <summary>An operand whose field a loader can adjust.</summary>
internal interface IRelocatable
{
    /// <summary>Where its bits are; null if they need no adjusting, as for a displacement.</summary>
    CellField? Field { get; }
}

namespace AsmDsl.Assembling;

/// <summary>A place in a section, whose address is known once the section has one.</summary>
internal sealed class PlaceExpr(Section section, long offset) : Expr
{
    public Section Section { get; } = section;

    /// <summary>Changes only when alignment moves the label that this is the value of.</summary>
    public long Offset { get; set; } = offset;
}

namespace AsmDsl.Execution;

/// <summary>Where one value travels: in one place, or split between two.</summary>
internal readonly record struct ValuePlaces(Place Low, Place? High = null)
{
    /// <summary>The places, most significant first.</summary>
    public Place[] ToArray() => High is { } high ? [high, Low] : [Low];
}

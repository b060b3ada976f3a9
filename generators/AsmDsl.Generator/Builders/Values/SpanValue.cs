namespace AsmDsl.Generator.Builders;

/// <summary>A part of an array. A span over a whole array or string is held as that array or string.</summary>
internal sealed record SpanValue(Array Array, int Start, int Length)
{
    /// <summary>Any value that can stand for a span, as one. Null for anything else.</summary>
    public static SpanValue? From(object? value) => value switch
    {
        SpanValue span => span,
        Array { Rank: 1 } array => new SpanValue(array, 0, array.Length),
        string text => new SpanValue(text.ToCharArray(), 0, text.Length),
        _ => null,
    };

    /// <summary>Null if the part is not all inside this one.</summary>
    public SpanValue? Slice(int start, int length) =>
        start >= 0 && length >= 0 && length <= Length - start ? new SpanValue(Array, Start + start, length) : null;

    public Array ToArray()
    {
        var copy = Array.CreateInstance(Array.GetType().GetElementType(), Length);
        Array.Copy(Array, Start, copy, 0, Length);
        return copy;
    }
}

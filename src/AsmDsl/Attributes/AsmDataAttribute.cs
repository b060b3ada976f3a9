namespace AsmDsl;

/// <summary>Makes a partial property of an <see cref="AsmProgramAttribute"/> class read and write the memory at a label.</summary>
/// <param name="label">
/// The data's label. Without it, the property's name is used, so that <c>WordCount</c> also finds <c>word_count</c>.
/// </param>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class AsmDataAttribute(string? label = null) : Attribute
{
    /// <summary>The data's label, or null if it goes by the property's name.</summary>
    public string? Label { get; } = label;

    /// <summary>The number of elements, for a property whose type is <see cref="DataView{T}"/>.</summary>
    public int Length { get; set; }
}

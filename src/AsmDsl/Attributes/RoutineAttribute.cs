namespace AsmDsl;

/// <summary>Makes a partial method of an <see cref="AsmProgramAttribute"/> class call a routine of its program.</summary>
/// <param name="label">
/// The routine's label. Without it, the method's name is used, so that <c>CountWords</c> also finds <c>count_words</c>.
/// </param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class RoutineAttribute(string? label = null) : Attribute
{
    /// <summary>The routine's label, or null if it goes by the method's name.</summary>
    public string? Label { get; } = label;
}

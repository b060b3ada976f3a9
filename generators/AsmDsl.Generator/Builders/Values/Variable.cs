namespace AsmDsl.Generator.Builders;

/// <summary>A place that holds a value, such as a local or a parameter.</summary>
internal class Variable(object? value)
{
    public virtual object? Value
    {
        get => IsLost ? Unknown.Value : field;
        set;
    } = value;

    /// <summary>Whether code that cannot be followed may change it at any time.</summary>
    public bool IsLost { get; set; }
}

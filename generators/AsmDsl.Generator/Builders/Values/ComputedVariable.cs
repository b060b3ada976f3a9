namespace AsmDsl.Generator.Builders;

/// <summary>A place whose value is kept in something else: an element, a field or a property.</summary>
internal sealed class ComputedVariable(Func<object?> read, Action<object?> write) : Variable(null)
{
    public override object? Value
    {
        get => read();
        set => write(value);
    }
}

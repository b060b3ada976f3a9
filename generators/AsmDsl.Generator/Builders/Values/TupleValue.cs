namespace AsmDsl.Generator.Builders;

/// <summary>A tuple. It never changes: writing an element makes a new one.</summary>
internal sealed class TupleValue(IEnumerable<object?> items)
{
    public IReadOnlyList<object?> Items { get; } = [.. items];

    public TupleValue With(int index, object? value) => new(Items.Select((item, i) => i == index ? value : item));

    public override bool Equals(object? obj) => obj is TupleValue other && Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Aggregate(0, (hash, item) => (hash * 31) + (item?.GetHashCode() ?? 0));
}

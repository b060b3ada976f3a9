namespace AsmDsl.Generator.Builders;

/// <summary>What a delegate holds.</summary>
internal abstract class Function
{
    // Whether two delegates are equal depends on how the compiler caches them.
    public sealed override bool Equals(object? obj) => throw new NotModelledException();

    public sealed override int GetHashCode() => throw new NotModelledException();
}

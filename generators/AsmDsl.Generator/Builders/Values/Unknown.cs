namespace AsmDsl.Generator.Builders;

/// <summary>A value that cannot be worked out.</summary>
internal sealed class Unknown
{
    public static readonly Unknown Value = new();
}

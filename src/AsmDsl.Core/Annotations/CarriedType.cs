using AsmDsl.Execution;

namespace AsmDsl.Annotations;

/// <summary>A C# type that a routine or data label may have.</summary>
/// <param name="Scalar">The type itself, or that of its elements.</param>
/// <param name="PassedAs">How it is passed.</param>
internal sealed record CarriedType(DataType Scalar, PassedAs PassedAs = PassedAs.Value)
{
    public static readonly CarriedType String = new(DataTypes.Find(typeof(char))!, PassedAs.String);

    public static IEnumerable<string> Names => [.. DataTypes.All.Select(scalar => scalar.Name), "string", "Span", "ReadOnlySpan"];

    public static string Choices =>
        $"{string.Join(", ", DataTypes.All.Select(scalar => scalar.Name))}, string, Span<T> and ReadOnlySpan<T>";

    public bool IsSpan => PassedAs is PassedAs.Span or PassedAs.ReadOnlySpan;

    /// <summary>Finds a scalar by its C# keyword or its .NET name.</summary>
    public static DataType? FindScalar(string name) =>
        DataTypes.All.FirstOrDefault(scalar => name == scalar.Name || name == scalar.Type.Name || name == scalar.Type.FullName);

    public override string ToString() => PassedAs switch
    {
        PassedAs.Value => Scalar.Name,
        PassedAs.String => "string",
        _ => $"{PassedAs}<{Scalar.Name}>",
    };
}

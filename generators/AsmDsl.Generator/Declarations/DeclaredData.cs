using AsmDsl.Annotations;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Declarations;

/// <summary>An <c>[AsmData]</c> property.</summary>
internal sealed record DeclaredData(string Name, string Header, string? Label, Location Location)
    : DeclaredMember(Name, Header, Label, Location)
{
    /// <summary>The type of its value or of each element. Null if the property is of no use, which has been reported.</summary>
    public CarriedType? Type { get; init; }

    /// <summary>The number of elements, or null for a single value.</summary>
    public int? Length { get; init; }

    /// <summary>What introduces its getter, such as <c>get</c>, if it has one.</summary>
    public string? Getter { get; init; }

    /// <summary>What introduces its setter, such as <c>private set</c>, if it has one.</summary>
    public string? Setter { get; init; }
}

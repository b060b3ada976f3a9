using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Declarations;

/// <summary>A <c>[Routine]</c> method.</summary>
internal sealed record DeclaredRoutine(string Name, string Header, string? Label, Location Location)
    : DeclaredMember(Name, Header, Label, Location)
{
    /// <summary>Null if its signature is of no use, which has been reported.</summary>
    public EquatableArray<DeclaredValue>? Parameters { get; init; }

    public DeclaredValue? Result { get; init; }

    /// <summary>Whether the user has given it <c>[ExcludeFromCodeCoverage]</c>, which it may have only once.</summary>
    public bool IsExcludedFromCoverage { get; init; }
}

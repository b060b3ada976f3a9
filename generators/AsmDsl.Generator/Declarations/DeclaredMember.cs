using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Declarations;

/// <summary>A partial method or property that the generator must implement.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Header">Its declaration, up to the body.</param>
/// <param name="Label">The label that its attribute names, or null to go by its own name.</param>
/// <param name="Location">Where its name is.</param>
internal abstract record DeclaredMember(string Name, string Header, string? Label, Location Location);

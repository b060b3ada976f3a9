using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Declarations;

/// <summary>What C# says about a generated class. A class that only annotations ask for has a declaration with just its name.</summary>
/// <param name="Namespace">Its namespace as C# spells it; empty for the global one.</param>
/// <param name="Name">Its own name, without escapes or type parameters.</param>
/// <param name="Headers">What opens each type that contains it, and last the class itself.</param>
/// <param name="FullName">What tells it from every other class.</param>
/// <param name="Location">Where to report mistakes that have no better place.</param>
internal sealed record ClassDeclaration(string Namespace, string Name, EquatableArray<string> Headers, string FullName, Location Location)
{
    /// <summary>Whether the user has written a part of it, with <c>[AsmProgram]</c>.</summary>
    public bool IsWritten { get; init; }

    /// <summary>Whether the generator can add a part to it. If not, <see cref="Findings"/> says why.</summary>
    public bool CanBeExtended { get; init; } = true;

    /// <summary>Whether its <c>Define</c> is run when the class is first used, and not read while the project is built.</summary>
    public bool IsAssembledOnFirstUse { get; init; }

    public Written? Machine { get; init; }

    public EquatableArray<Written> Files { get; init; } = [];

    public EquatableArray<DeclaredMember> Members { get; init; } = [];

    /// <summary>The names of the members that the user has written, and of the class's type parameters.</summary>
    public EquatableArray<string> TakenNames { get; init; } = [];

    public bool HasPlainConstructor { get; init; }

    public bool HasOptionsConstructor { get; init; }

    public EquatableArray<Finding> Findings { get; init; } = [];

    /// <summary>The declaration of a public class, given the parts of its full name.</summary>
    public static ClassDeclaration Named(IReadOnlyList<string> parts, Location location) => new(
        string.Join(".", parts.Take(parts.Count - 1).Select(CSharpNames.Escape)),
        parts[parts.Count - 1],
        [$"public partial class {CSharpNames.EscapeType(parts[parts.Count - 1])}"],
        string.Join(".", parts),
        location);
}

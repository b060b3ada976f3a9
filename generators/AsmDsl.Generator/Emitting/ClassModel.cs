using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Reporting;
using AsmDsl.Linking;

namespace AsmDsl.Generator.Emitting;

/// <summary>Everything that goes into a class, whichever way its program was written.</summary>
/// <param name="Declaration">Its name and the user's part of it.</param>
/// <param name="Family">Its machine's family; null if that is not known.</param>
/// <param name="Symbols">The constants of <c>Labels</c>; null if the class has no such member.</param>
/// <param name="Summary">The comments at the head of its file.</param>
/// <param name="Routines">Its methods.</param>
/// <param name="Data">Its properties.</param>
/// <param name="Findings">What is wrong with its members.</param>
internal sealed record ClassModel(
    ClassDeclaration Declaration,
    string? Family,
    IReadOnlyList<ImageSymbol>? Symbols,
    IReadOnlyList<string> Summary,
    IReadOnlyList<RoutineMember> Routines,
    IReadOnlyList<DataMember> Data,
    IReadOnlyList<Finding> Findings)
{
    /// <summary>The stored image of a program that was assembled at build time; null after errors.</summary>
    public byte[]? Image { get; init; }

    /// <summary>For a program that is assembled on first use, the C# that makes its builder; null after errors.</summary>
    public string? Builder { get; init; }
}

using AsmDsl.Annotations;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Reporting;
using AsmDsl.Linking;

namespace AsmDsl.Generator.Emitting;

/// <summary>Everything that goes into a class, whichever way its program was written.</summary>
/// <param name="Declaration">Its name and the user's part of it.</param>
/// <param name="Family">Its machine's family; null if that is not known.</param>
/// <param name="Symbols">The constants of <c>Labels</c>; null if that name is taken.</param>
/// <param name="Image">The stored image; null after errors.</param>
/// <param name="Summary">The comments at the head of its file.</param>
/// <param name="Routines">Its methods.</param>
/// <param name="Data">Its properties.</param>
internal sealed record ClassModel(
    ClassDeclaration Declaration,
    string? Family,
    IReadOnlyList<ImageSymbol>? Symbols,
    byte[]? Image,
    IReadOnlyList<string> Summary,
    IReadOnlyList<RoutineMember> Routines,
    IReadOnlyList<DataMember> Data);

/// <summary>A method. After a mistake it has no label or no signature, and only keeps the code that calls it compiling.</summary>
/// <param name="Header">The user's declaration, or null to make one.</param>
/// <param name="Signature">Its name and values.</param>
/// <param name="Label">What it calls.</param>
internal sealed record RoutineMember(string? Header, Signature? Signature, AnnotatedLabel Label);

/// <summary>A property. After a mistake it has no label or no type, and only keeps the code that uses it compiling.</summary>
/// <param name="Header">Its declaration, up to the accessors.</param>
/// <param name="IsDeclared">Whether the user has declared it, and so documents it.</param>
/// <param name="Type">The type of its value or of each element.</param>
/// <param name="Length">The number of elements, or null for a single value.</param>
/// <param name="Getter">What introduces its getter, if it has one.</param>
/// <param name="Setter">What introduces its setter, if it has one.</param>
/// <param name="Label">What it reads and writes.</param>
internal sealed record DataMember(string Header, bool IsDeclared, CarriedType? Type, int? Length, string? Getter, string? Setter, AnnotatedLabel Label);

/// <summary>The generator's output for one class: a file, unless the class cannot be made, and the errors.</summary>
internal sealed record GeneratedClass(GeneratedFile? File, EquatableArray<Finding> Findings);

internal sealed record GeneratedFile(string HintName, string Text);

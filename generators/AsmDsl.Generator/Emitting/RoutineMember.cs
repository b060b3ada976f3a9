using AsmDsl.Annotations;
using AsmDsl.Generator.Declarations;

namespace AsmDsl.Generator.Emitting;

/// <summary>A method. After a mistake it has no label or no signature, and only keeps the code that calls it compiling.</summary>
/// <param name="Declared">The user's declaration, or null if an annotation asks for the method.</param>
/// <param name="Signature">Its name and values.</param>
/// <param name="Label">What it calls.</param>
internal sealed record RoutineMember(DeclaredRoutine? Declared, Signature? Signature, AnnotatedLabel Label);

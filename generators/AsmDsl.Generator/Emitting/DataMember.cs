using AsmDsl.Annotations;
using AsmDsl.Generator.Declarations;

namespace AsmDsl.Generator.Emitting;

/// <summary>A property. After a mistake it has no label or no type, and only keeps the code that uses it compiling.</summary>
/// <param name="Property">Its name, type and accessors.</param>
/// <param name="IsDeclared">Whether the user has declared it, and so documents it.</param>
/// <param name="Label">What it reads and writes.</param>
internal sealed record DataMember(DeclaredData Property, bool IsDeclared, AnnotatedLabel Label);

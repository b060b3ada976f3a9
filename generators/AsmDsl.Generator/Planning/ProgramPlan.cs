using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;

namespace AsmDsl.Generator.Planning;

/// <summary>
/// The files that make one class. It says nothing of positions in C#, unless something is wrong, so editing C# leaves it as it is.
/// </summary>
/// <param name="ClassName">The class's full name.</param>
/// <param name="Implied">The class, if annotations ask for it; null if C# declares it or it cannot be made.</param>
/// <param name="Machine">Null if it is not known, which has been reported.</param>
/// <param name="Files">The files, in the order in which they are linked. There are none if one could not be found.</param>
/// <param name="Findings">What is wrong with the request.</param>
internal sealed record ProgramPlan(
    string ClassName,
    ClassDeclaration? Implied,
    Machine? Machine,
    EquatableArray<SourceFile> Files,
    EquatableArray<Finding> Findings);

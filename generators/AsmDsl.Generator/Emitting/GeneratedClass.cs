using AsmDsl.Generator.Reporting;

namespace AsmDsl.Generator.Emitting;

/// <summary>The generator's output for one class: a file, unless the class cannot be made, and the errors.</summary>
internal sealed record GeneratedClass(GeneratedFile? File, EquatableArray<Finding> Findings);

using AsmDsl.Annotations;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Declarations;

/// <summary>A parameter or result, and where it is written.</summary>
internal sealed record DeclaredValue(SignatureValue Value, Location Location);

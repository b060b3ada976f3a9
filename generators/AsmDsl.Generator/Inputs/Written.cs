using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Inputs;

/// <summary>Something that the user wrote, and where.</summary>
internal sealed record Written(string Text, Location Location);

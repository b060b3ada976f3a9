namespace AsmDsl.Generator.Emitting;

/// <summary>A C# file, and the name that the compiler is given for it.</summary>
internal sealed record GeneratedFile(string HintName, string Text);

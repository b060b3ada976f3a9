using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator;

/// <summary>
/// Tells the generator's own output from the rest. Analyzers see that output, and must ignore it to agree with the generator.
/// </summary>
internal static class GeneratedCode
{
    // Roslyn puts a generator's files in a folder that is named after it.
    private static readonly string Folder = typeof(ProgramGenerator).FullName;

    public static bool Contains(SyntaxTree? tree) => tree is not null && tree.FilePath.Contains(Folder);

    public static bool Declares(ISymbol symbol) => symbol.Locations.All(location => Contains(location.SourceTree));

    /// <summary>A compilation as the generator saw it.</summary>
    public static Compilation RemoveFrom(Compilation compilation) => compilation.RemoveSyntaxTrees(compilation.SyntaxTrees.Where(Contains));
}

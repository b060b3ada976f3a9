using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator;

/// <summary>
/// Tells the generator's own output from the rest. Analyzers see that output, and must ignore it to agree with the generator.
/// </summary>
internal static class GeneratedCode
{
    /// <summary>How the names of the files that hold a described machine's classes end.</summary>
    public const string MachineSuffix = ".machine.g.cs";

    // Roslyn puts a generator's files in a folder that is named after it.
    private static readonly string Folder = typeof(ProgramGenerator).FullName;

    public static bool Contains(SyntaxTree? tree) => tree is not null && tree.FilePath.Contains(Folder);

    public static bool Declares(ISymbol symbol) => symbol.Locations.All(location => Contains(location.SourceTree));

    public static bool IsMachine(SyntaxTree tree) => tree.FilePath.EndsWith(MachineSuffix, StringComparison.Ordinal) && Contains(tree);

    public static string PathOf(string hintName) => $"{Folder}/{hintName}";

    /// <summary>A compilation as <c>Define</c> sees it: with the classes of described machines, and without those of programs.</summary>
    public static Compilation RemoveProgramsFrom(Compilation compilation) =>
        compilation.RemoveSyntaxTrees(compilation.SyntaxTrees.Where(tree => Contains(tree) && !IsMachine(tree)));
}

using AsmDsl.Generator.Inputs;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Defines;

/// <summary>Finds everything in a compilation that could change what a class's <c>Define</c> builds.</summary>
/// <remarks>
/// <para>
/// It goes by names alone, because binding costs as much as evaluating. So it may take too much, but it must never take too little.
/// That includes code that is not called today: a new overload, or a new type that hides another, has a name that is in use.
/// </para>
/// <para>
/// A type is reached if code that is taken uses its name or that of one of its extension methods, or if a type inside it is reached.
/// Of a reached type, everything but its ordinary methods is taken. A method is taken if its name is used. An instance method is also taken
/// if its type's name is used, since C# and .NET call such methods without naming them, as they do <c>ToString</c>.
/// </para>
/// </remarks>
internal sealed class DefineInputs
{
    // C# may call an extension method of these names where the source does not spell it.
    private static readonly string[] ImplicitNames =
    [
        "Add", "Deconstruct", "GetEnumerator", "GetPinnableReference", "Select", "SelectMany", "Where", "Cast",
        "Join", "GroupJoin", "GroupBy", "OrderBy", "OrderByDescending", "ThenBy", "ThenByDescending",
    ];

    private readonly HashSet<string> usedNames = [DefineMethod.Name, .. ImplicitNames];
    private readonly HashSet<string> reachedTypes = [];
    private readonly HashSet<CodePiece> taken = [];
    private readonly List<object?> inputs = [];

    private DefineInputs(string className) => reachedTypes.Add(className);

    /// <summary>The inputs, as values that compare equal between two compilations if <c>Define</c> means the same in both.</summary>
    public static IReadOnlyList<object?> Collect(string className, Compilation compilation, CancellationToken cancellation)
    {
        var files = compilation.SyntaxTrees
            .Where(tree => !GeneratedCode.Contains(tree))
            .Select(tree => FileOutline.Of(tree, cancellation))
            .ToList();
        var search = new DefineInputs(className);
        int before;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            before = search.taken.Count + search.reachedTypes.Count;
            files.ForEach(search.Visit);
        }
        while (search.taken.Count + search.reachedTypes.Count > before);

        // A namespace can hide a type, just as a type can.
        var namespaces = files.SelectMany(file => file.NamespaceNames)
            .Where(name => name.Split('.').Any(search.usedNames.Contains))
            .Distinct();
        var machines = compilation.SyntaxTrees
            .Where(tree => GeneratedCode.IsMachine(tree) && search.UsesMachineOf(tree))
            .Select(tree => Convert.ToBase64String([.. tree.GetText(cancellation).GetContentHash()]));
        var options = compilation.Options;
        return
        [
            options.CheckOverflow, options.SourceReferenceResolver,
            .. compilation.References, .. namespaces, .. machines, .. search.inputs,
        ];
    }

    // The names of a described machine's namespace and types all start as the names of its files do.
    private bool UsesMachineOf(SyntaxTree tree)
    {
        var family = FilePaths.Name(tree.FilePath).Split('.')[0];
        return usedNames.Any(name => name.StartsWith(family, StringComparison.Ordinal));
    }

    private void Visit(FileOutline file)
    {
        Take(file.GlobalUsings);
        foreach (var type in file.Types.Where(IsReached))
        {
            reachedTypes.Add(type.Name);
            reachedTypes.UnionWith(type.OuterNames);
            Take(file.Context);
            Take(type.Frame);
            var isNamed = usedNames.Contains(type.Name);
            var callable = type.Methods.Where(method => usedNames.Contains(method.Name) || (isNamed && !method.IsStatic));
            Take(callable.Select(method => method.Code));
        }
    }

    private bool IsReached(TypeOutline type) =>
        reachedTypes.Contains(type.Name)
        || usedNames.Contains(type.Name)
        || type.HasExtensionBlock
        || type.Methods.Any(method => method.IsExtension && usedNames.Contains(method.Name));

    private void Take(IEnumerable<CodePiece> pieces)
    {
        foreach (var piece in pieces.Where(taken.Add))
        {
            inputs.Add(piece.Content);
            usedNames.UnionWith(piece.UsedNames);
        }
    }
}

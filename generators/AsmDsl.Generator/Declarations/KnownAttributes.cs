using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Declarations;

/// <summary>The library's attributes, which the generator knows only by name.</summary>
internal static class KnownAttributes
{
    public const string Namespace = "AsmDsl";
    public const string Program = "AsmProgramAttribute";
    public const string Routine = "RoutineAttribute";
    public const string Data = "AsmDataAttribute";
    public const string Register = "InRegisterAttribute";

    /// <summary>The property of <c>[AsmProgram]</c> that has <c>Define</c> run as ordinary C#.</summary>
    public const string FirstUseOption = "AssembleOnFirstUse";

    public static string FullName(string name) => $"{Namespace}.{name}";

    public static AttributeData? FindAttribute(this ISymbol symbol, string name) => Find(symbol.GetAttributes(), name);

    public static AttributeData? Find(IEnumerable<AttributeData> attributes, string name) =>
        attributes.FirstOrDefault(found => found.AttributeClass is { } type && type.Name == name && IsOurs(type.ContainingNamespace));

    public static string? FirstText(this AttributeData attribute) =>
        attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string text }] ? text : null;

    public static object? Named(this AttributeData attribute, string name)
    {
        var given = attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value;
        return given.Kind == TypedConstantKind.Primitive ? given.Value : null;
    }

    private static bool IsOurs(INamespaceSymbol? space) => space is { Name: Namespace, ContainingNamespace.IsGlobalNamespace: true };
}

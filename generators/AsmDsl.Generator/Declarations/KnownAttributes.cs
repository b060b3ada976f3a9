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

    public static AttributeData? FindAttribute(this ISymbol symbol, string name) => Find(symbol.GetAttributes(), name);

    public static AttributeData? Find(IEnumerable<AttributeData> attributes, string name) => attributes.FirstOrDefault(attribute =>
        attribute.AttributeClass is { ContainingNamespace: { Name: Namespace, ContainingNamespace.IsGlobalNamespace: true } } type && type.Name == name);

    public static string? FirstText(this AttributeData attribute) =>
        attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string text }] ? text : null;

    public static object? Named(this AttributeData attribute, string name) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value is { Kind: TypedConstantKind.Primitive } given ? given.Value : null;
}

using System.Collections.Immutable;
using System.Numerics;
using System.Reflection;
using AsmDsl.Generator.Describing;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// Finds the type in this process that stands for a symbol. The user's types do not exist here, so an enum becomes its underlying integer
/// and the rest become <see cref="object"/>: a <c>List&lt;Point&gt;</c> is a real list of <see cref="UserObject"/>s.
/// </summary>
internal static class RealTypes
{
    private const int LongestPlainTuple = 7;

    private static readonly Assembly[] DotNet =
    [
        typeof(object).Assembly, typeof(Enumerable).Assembly, typeof(BigInteger).Assembly,
        typeof(Stack<>).Assembly, typeof(HashSet<>).Assembly, typeof(ImmutableArray).Assembly,
    ];

    /// <summary>Whether a type is .NET's own, and not one of the same name from elsewhere.</summary>
    public static bool IsDotNet(ITypeSymbol? type) =>
        type?.OriginalDefinition is { DeclaringSyntaxReferences: [], ContainingAssembly.Name: { } assembly }
        && (assembly.StartsWith("System.", StringComparison.Ordinal) || assembly is "System" or "mscorlib" or "netstandard");

    /// <summary>The name of one of .NET's types, such as <c>List</c>, or else null.</summary>
    public static string? DotNetName(ITypeSymbol? type) => IsDotNet(type) ? type!.Name : null;

    public static bool IsSpan(ITypeSymbol? type) => DotNetName(type) is "Span" or "ReadOnlySpan";

    public static bool IsValueTuple(Type type) => type is { IsGenericType: true, Namespace: nameof(System) }
        && type.Name.StartsWith(nameof(ValueTuple), StringComparison.Ordinal);

    /// <summary>The type that holds values of a symbol's type, or null if there is none.</summary>
    public static Type? Of(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol { Rank: 1 } array => Of(array.ElementType)?.MakeArrayType(),
        IArrayTypeSymbol array => Of(array.ElementType)?.MakeArrayType(array.Rank),
        INamedTypeSymbol { EnumUnderlyingType: { } underlying } => Of(underlying),
        INamedTypeSymbol named when IsErased(named) => typeof(object),
        INamedTypeSymbol named => Construct(named),
        _ => null,
    };

    /// <summary>A type of .NET or of the builders, with its type arguments left open.</summary>
    public static Type? DefinitionOf(ITypeSymbol type)
    {
        if (type.ContainingType is { } outer)
        {
            return DefinitionOf(outer)?.GetNestedType(type.MetadataName);
        }

        var name = $"{type.ContainingNamespace?.ToDisplayString()}.{type.MetadataName}";
        if (Library.Owns(type))
        {
            return typeof(ProgramBuilder).Assembly.GetType(name);
        }

        return IsDotNet(type)
            ? DotNet.Select(assembly => assembly.GetType(name)).FirstOrDefault(found => found is { IsPublic: true })
            : null;
    }

    /// <summary>The real types of some type arguments, or null if one has none.</summary>
    public static Type[]? OfAll(IEnumerable<ITypeSymbol> types)
    {
        var real = types.Select(Of).ToArray();
        return real.Contains(null) ? null : (Type[])(object)real;
    }

    private static bool IsErased(INamedTypeSymbol type) => type switch
    {
        { IsTupleType: true } => type.TupleElements.Length > LongestPlainTuple,
        { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } => Of(type.TypeArguments[0]) == typeof(object),
        { TypeKind: TypeKind.Delegate } or { IsAnonymousType: true } => true,
        _ when DescribedLibrary.Of(type) is not null => true,
        _ => Library.IsUsers(type) || Library.IsBuilder(type) || DotNetName(type) is nameof(Index) or nameof(Range),
    };

    private static Type? Construct(INamedTypeSymbol type)
    {
        var definition = type.IsRefLikeType ? null : DefinitionOf(type);
        if (definition is not { IsGenericTypeDefinition: true })
        {
            return definition;
        }

        try
        {
            return OfAll([.. type.ContainingType?.TypeArguments ?? [], .. type.TypeArguments]) is { } real
                ? definition.MakeGenericType(real)
                : null;
        }
        catch (ArgumentException)
        {
            // An erased argument does not meet the type's constraints.
            return null;
        }
    }
}

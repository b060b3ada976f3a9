using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// Finds the method in this process that stands for a symbol. Reflection cannot pass a span, so for a method that reads one it finds
/// the overload that takes an array, a sequence or a string in its place.
/// </summary>
internal static class RealMethods
{
    /// <summary>Null if this process has no such method.</summary>
    /// <param name="method">The symbol.</param>
    /// <param name="owner">The real type to look in.</param>
    /// <param name="typeArguments">The method's own type arguments.</param>
    /// <param name="extra">A last parameter that the real method must have beyond the symbol's.</param>
    public static MethodBase? Find(IMethodSymbol method, Type owner, IEnumerable<ITypeSymbol> typeArguments, Type? extra = null)
    {
        var found =
            owner.GetMember(method.Name).OfType<MethodBase>().FirstOrDefault(each => Matches(method.OriginalDefinition, each, extra));
        if (found is not MethodInfo { IsGenericMethodDefinition: true } generic)
        {
            return found;
        }

        try
        {
            return RealTypes.OfAll(typeArguments) is { } real ? generic.MakeGenericMethod(real) : null;
        }
        catch (ArgumentException)
        {
            // An erased argument does not meet the method's constraints.
            return null;
        }
    }

    /// <summary>What to pass for a parameter that would otherwise depend on the culture of whoever builds.</summary>
    public static object NeutralValueFor(Type type) =>
        type == typeof(StringComparison) ? StringComparison.Ordinal : CultureInfo.InvariantCulture;

    private static bool Matches(IMethodSymbol method, MethodBase candidate, Type? extra)
    {
        var arity = candidate.IsGenericMethod ? candidate.GetGenericArguments().Length : 0;
        var count = method.Parameters.Length + (extra is null ? 0 : 1);
        if (arity != method.Arity || candidate.GetParameters().Length != count || method.ReturnType.IsRefLikeType)
        {
            return false;
        }

        // As it was declared, before its type was given arguments.
        var declared = candidate.DeclaringType.IsGenericType ? candidate.Module.ResolveMethod(candidate.MetadataToken) : candidate;
        var parameters = declared.GetParameters();
        return method.Parameters.All(parameter => Matches(parameter, parameters[parameter.Ordinal].ParameterType))
            && (extra is null || parameters[count - 1].ParameterType == extra);
    }

    private static bool Matches(IParameterSymbol parameter, Type real)
    {
        if (parameter.RefKind != RefKind.None)
        {
            return real.IsByRef && Matches(parameter.Type, real.GetElementType());
        }

        if (parameter.Type is not INamedTypeSymbol { IsRefLikeType: true } span)
        {
            return Matches(parameter.Type, real);
        }

        Type? item = null;
        if (real.IsArray)
        {
            item = real.GetElementType();
        }
        else if (real.Name == typeof(IEnumerable<>).Name)
        {
            item = real.GetGenericArguments()[0];
        }
        else if (real == typeof(string) && !parameter.IsParams)
        {
            item = typeof(char);
        }

        return span.Name == "ReadOnlySpan" && item is not null && Matches(span.TypeArguments[0], item);
    }

    private static bool Matches(ITypeSymbol type, Type real) => type switch
    {
        ITypeParameterSymbol parameter => real.IsGenericParameter
            && real.GenericParameterPosition == parameter.Ordinal
            && (real.DeclaringMethod is null) == (parameter.DeclaringMethod is null),
        IArrayTypeSymbol array => real.IsArray && real.GetArrayRank() == array.Rank && Matches(array.ElementType, real.GetElementType()),
        INamedTypeSymbol named =>
            real.Name == named.MetadataName && named.TypeArguments.Zip(real.GetGenericArguments(), Matches).All(same => same),
        _ => false,
    };
}

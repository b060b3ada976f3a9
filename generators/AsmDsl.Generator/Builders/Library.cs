using System.Numerics;
using System.Reflection;
using AsmDsl.Building;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// The only code that evaluation really runs: the copy of the builders that ships beside the generator, so that build time and run time
/// cannot disagree, and a few pure methods of .NET.
/// </summary>
internal static class Library
{
    private static readonly Assembly Builders = typeof(ProgramBuilder).Assembly;
    private static readonly string BuildersName = Builders.GetName().Name;

    private static readonly HashSet<string> Pure =
    [
        "String.get_Length", "String.get_Chars", "String.Substring", "String.ToUpperInvariant", "String.ToLowerInvariant", "String.IsNullOrEmpty",
        "Math.Abs", "Math.Min", "Math.Max", "Math.Sign", "Math.Floor", "Math.Ceiling", "Math.Truncate", "Math.Sqrt",
        "BigInteger.get_Zero", "BigInteger.get_One", "BigInteger.get_MinusOne", "BigInteger.Parse", "BigInteger.Pow", "BigInteger.Abs",
    ];

    public static bool Owns(ISymbol? symbol) => symbol?.ContainingAssembly?.Name == BuildersName;

    public static bool IsBuilder(ITypeSymbol? type) => type is { IsSealed: true, BaseType.Name: nameof(ProgramBuilder) } && Owns(type);

    public static Type? TypeOf(ITypeSymbol type) => type switch
    {
        INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Collections_Generic_IEnumerable_T } list =>
            TypeOf(list.TypeArguments[0]) is { } item ? typeof(IEnumerable<>).MakeGenericType(item) : null,
        INamedTypeSymbol named when Owns(named) => Builders.GetType($"{named.ContainingNamespace.ToDisplayString()}.{named.MetadataName}"),
        _ when Primitives.IsBigInteger(type) => typeof(BigInteger),
        { ContainingNamespace: { Name: nameof(System), ContainingNamespace.IsGlobalNamespace: true }, DeclaringSyntaxReferences: [] } =>
            Type.GetType("System." + type.MetadataName),
        _ => null,
    };

    /// <summary>The real method behind a symbol, if it is one that may be run.</summary>
    public static MethodBase? Find(IMethodSymbol method, object? receiver)
    {
        if (!Owns(method) && !Pure.Contains($"{method.ContainingType.Name}.{method.Name}"))
        {
            return null;
        }

        var parameters =
            method.Parameters.Select(parameter => parameter.RefKind == RefKind.None ? TypeOf(parameter.Type) : TypeOf(parameter.Type)?.MakeByRefType()).ToArray();
        return (receiver?.GetType() ?? TypeOf(method.ContainingType))?.GetMember(method.Name).OfType<MethodBase>()
            .FirstOrDefault(candidate => candidate.GetParameters().Select(parameter => parameter.ParameterType).SequenceEqual(parameters));
    }

    /// <summary>The arguments as a real method takes them, or null if it cannot be called with what is known of them.</summary>
    public static object?[]? Marshal(MethodBase method, object?[] arguments)
    {
        var marshalled = method.GetParameters().Select((parameter, i) => parameter.IsOut ? null : Marshal(arguments[i], parameter.ParameterType)).ToArray();
        var isHuge = method.Name == nameof(BigInteger.Pow) && marshalled is [BigInteger number, int power]
            && BigInteger.Log(BigInteger.Abs(number), 2) * power > Primitives.LargestSize;
        return isHuge || marshalled.Any(argument => argument is Unknown) ? null : marshalled;
    }

    /// <summary>Applies one of the implicit conversions to a value, label or operand.</summary>
    public static object Convert(object value, Type target)
    {
        var source = Primitives.AsInteger(value) is { } whole && whole >= long.MinValue && whole <= long.MaxValue ? (long)whole : value;
        return target.IsInstanceOfType(value) ? value : target.GetMethod("op_Implicit", [source.GetType()])?.Invoke(null, [source]) ?? Unknown.Value;
    }

    public static ProgramBuilder? CreateBuilder(ITypeSymbol type, string? machine) =>
        TypeOf(type)?.GetConstructor([typeof(string)]) is { } constructor
            ? (ProgramBuilder)constructor.Invoke([machine ?? constructor.GetParameters()[0].DefaultValue])
            : null;

    private static object? Marshal(object? value, Type type)
    {
        if (value is Sequence { IsLost: false } sequence && type.IsGenericType)
        {
            var items = Array.ConvertAll(sequence.Items, item => Marshal(item.Value, type.GenericTypeArguments[0]));
            if (items.Any(item => item is Unknown))
            {
                return Unknown.Value;
            }

            var array = Array.CreateInstance(type.GenericTypeArguments[0], items.Length);
            Array.Copy(items, array, items.Length);
            return array;
        }

        // The rest of a statement can still be checked around a register or value that is not known.
        const BindingFlags Internal = BindingFlags.Instance | BindingFlags.NonPublic;
        return value is not Unknown ? (value is null || type.IsInstanceOfType(value) ? value : Unknown.Value)
            : type == typeof(AsmValue) ? AsmValue.Unknown
            : typeof(IRegisterName).IsAssignableFrom(type) ? Activator.CreateInstance(type, Internal, null, [Recording.Unknown], null)
            : type.BaseType == typeof(AsmOperand) ? Activator.CreateInstance(type, Internal, null, [Recording.Unknown, Array.Empty<object>()], null)
            : value;
    }
}

using System.Reflection;
using AsmDsl.Building;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// The copy of the builders that ships beside the generator. Evaluation really runs it, so that build time and run time cannot disagree.
/// </summary>
internal static class Library
{
    private static readonly string BuildersName = typeof(ProgramBuilder).Assembly.GetName().Name;

    public static bool Owns(ISymbol? symbol) => symbol?.ContainingAssembly?.Name == BuildersName;

    /// <summary>Whether a symbol is in a user's source. The builders have source too, when their project is in the solution.</summary>
    public static bool IsUsers(ISymbol symbol) => !symbol.DeclaringSyntaxReferences.IsEmpty && !Owns(symbol);

    public static bool IsBuilder(ITypeSymbol? type) => type is { IsSealed: true, BaseType.Name: nameof(ProgramBuilder) } && Owns(type);

    public static ProgramBuilder? CreateBuilder(ITypeSymbol type, string? machine) =>
        RealTypes.DefinitionOf(type)?.GetConstructor([typeof(string)]) is { } constructor
            ? (ProgramBuilder)constructor.Invoke([machine ?? constructor.GetParameters()[0].DefaultValue])
            : null;

    /// <summary>Applies one of the implicit conversions to a value, label or operand.</summary>
    public static object Convert(object value, Type target)
    {
        if (target.IsInstanceOfType(value))
        {
            return value;
        }

        var source = value;
        if (Primitives.AsInteger(value) is { } whole)
        {
            source = whole >= long.MinValue && whole <= long.MaxValue ? (long)whole : (object)whole;
        }

        return target.GetMethod("op_Implicit", [source.GetType()])?.Invoke(null, [source]) ?? Unknown.Value;
    }

    /// <summary>An operand to stand for one that is not known, so that the rest of its statement can still be checked.</summary>
    public static object PlaceholderFor(Type type)
    {
        const BindingFlags Internal = BindingFlags.Instance | BindingFlags.NonPublic;
        if (type == typeof(AsmValue))
        {
            return AsmValue.Unknown;
        }

        if (typeof(IRegisterName).IsAssignableFrom(type))
        {
            return Activator.CreateInstance(type, Internal, null, [Recording.Unknown], null);
        }

        return type.BaseType == typeof(AsmOperand)
            ? Activator.CreateInstance(type, Internal, null, [Recording.Unknown, Array.Empty<object>()], null)
            : Unknown.Value;
    }
}

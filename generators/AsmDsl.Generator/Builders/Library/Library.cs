using System.Reflection;
using AsmDsl.Building;
using AsmDsl.Generator.Describing;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// The copy of the builders that ships beside the generator. Evaluation really runs it, so that build time and run time cannot disagree.
/// A described machine's classes count as part of it, and a <see cref="DescribedLibrary"/> stands in for them.
/// </summary>
internal static class Library
{
    public static readonly string BuildersName = typeof(ProgramBuilder).Assembly.GetName().Name;

    public static bool Owns(ISymbol? symbol) => symbol?.ContainingAssembly?.Name == BuildersName || DescribedLibrary.Of(symbol) is not null;

    /// <summary>Whether a symbol is in a user's source. The builders have source too, when their project is in the solution.</summary>
    public static bool IsUsers(ISymbol symbol) => !symbol.DeclaringSyntaxReferences.IsEmpty && !Owns(symbol);

    public static bool IsBuilder(ITypeSymbol? type) => type is { IsSealed: true, BaseType.Name: nameof(ProgramBuilder) } && Owns(type);

    /// <summary>A builder for an id, or else for its default machine. Null if it does not build for that id.</summary>
    public static ProgramBuilder? CreateBuilder(ITypeSymbol type, string? machine)
    {
        if (DescribedLibrary.Of(type) is { } library)
        {
            return library.CreateBuilder(machine);
        }

        try
        {
            var constructor = RealTypes.DefinitionOf(type)?.GetConstructor([typeof(string)]);
            return (ProgramBuilder?)constructor?.Invoke([machine ?? constructor.GetParameters()[0].DefaultValue]);
        }
        catch (TargetInvocationException failure) when (failure.InnerException is ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Applies one of the implicit conversions to a value, label or operand.</summary>
    public static object Convert(object value, ITypeSymbol target)
    {
        if (DescribedLibrary.Of(target) is { } library)
        {
            return library.Convert(value, target);
        }

        return RealTypes.Of(target) is { } real ? Convert(value, real) : Unknown.Value;
    }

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
    public static object PlaceholderFor(ITypeSymbol type)
    {
        if (DescribedLibrary.Of(type) is { } library)
        {
            return library.PlaceholderFor(type);
        }

        return RealTypes.Of(type) is { } real ? PlaceholderFor(real) : Unknown.Value;
    }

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

using AsmDsl.Generator.Describing;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

// Types: the arguments of generic methods, default values and type tests.
internal sealed partial class Interpreter
{
    private static bool AreSame(ITypeSymbol? first, ITypeSymbol? second) => SymbolEqualityComparer.Default.Equals(first, second);

    private static bool IsUserType(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Class or TypeKind.Struct, IsTupleType: false } && Library.IsUsers(type);

    private void BindTypeArguments(Frame inner, IMethodSymbol method)
    {
        Bind(Bodies.Definition(method).TypeParameters, method.TypeArguments);
        for (var type = method.ContainingType; type is not null; type = type.ContainingType)
        {
            Bind(type.OriginalDefinition.TypeParameters, type.TypeArguments);
        }

        void Bind(IReadOnlyList<ITypeParameterSymbol> parameters, IReadOnlyList<ITypeSymbol> arguments)
        {
            for (var i = 0; i < parameters.Count; i++)
            {
                inner.TypeArguments = inner.TypeArguments.SetItem(parameters[i], Resolve(arguments[i])!);
            }
        }
    }

    /// <summary>A type with the running method's type arguments in place of its type parameters.</summary>
    private ITypeSymbol? Resolve(ITypeSymbol? type)
    {
        switch (frame.TypeArguments.IsEmpty ? null : type)
        {
            case ITypeParameterSymbol parameter when frame.TypeArguments.TryGetValue(parameter, out var argument):
                return argument;
            case IArrayTypeSymbol array:
                return bodies.Compilation.CreateArrayTypeSymbol(Resolve(array.ElementType)!, array.Rank);
            case INamedTypeSymbol { IsGenericType: true, TypeKind: not TypeKind.Error, IsExtension: false } named:
                var outer = Resolve(named.ContainingType);
                var open = outer?.GetTypeMembers(named.Name, named.Arity).FirstOrDefault() ?? named.OriginalDefinition;
                return named.Arity == 0 ? open : open.Construct([.. named.TypeArguments.Select(each => Resolve(each)!)]);
            default:
                return type;
        }
    }

    private object? DefaultOf(ITypeSymbol? type) => Resolve(type) switch
    {
        { IsReferenceType: true } or { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } => null,
        { SpecialType: SpecialType.System_Boolean } => false,
        INamedTypeSymbol { IsTupleType: true } tuple => new TupleValue(tuple.TupleElements.Select(element => DefaultOf(element.Type))),
        INamedTypeSymbol user when IsUserType(user) => Allocate(user) ?? (object)Unknown.Value,
        { } described when DescribedLibrary.Of(described) is { } library => library.DefaultOf(described),
        { } owned when Library.Owns(owned) && RealTypes.Of(owned) is { } real => Activator.CreateInstance(real),
        var other => Primitives.Convert(0, other, isChecked: false),
    };

    /// <summary>The outcome of <c>value is type</c>, or null if it is not known.</summary>
    private bool? IsOfType(object? value, ITypeSymbol? staticType, ITypeSymbol? type)
    {
        var tested = Resolve(type);
        if (value is null or Unknown)
        {
            return value is null ? false : null;
        }

        var declared = Primitives.WithoutNullable(Resolve(staticType));
        if (AreSame(declared, tested) || tested?.SpecialType == SpecialType.System_Object)
        {
            return true;
        }

        if (tested is INamedTypeSymbol { IsGenericType: false } && IsUserType(tested))
        {
            return value is UserObject user && user.IsOf(tested);
        }

        // A boxed number is never an enum's, because boxing an enum gives an unknown value.
        var isScalarType = tested?.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_String;
        return isScalarType ? !Primitives.IsEnum(declared) && value.GetType() == RealTypes.Of(tested) : null;
    }
}

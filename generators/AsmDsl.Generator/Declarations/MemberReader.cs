using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.Generator.Declarations;

/// <summary>Reads a class's <c>[Routine]</c> methods and <c>[AsmData]</c> properties.</summary>
/// <param name="findings">Takes the mistakes.</param>
/// <param name="isGenerated">Whether the generator has given the members their bodies already, as it has when an analyzer looks.</param>
/// <param name="cancellation">Stops the work early.</param>
internal sealed class MemberReader(List<Finding> findings, bool isGenerated, CancellationToken cancellation)
{
    private static readonly SymbolDisplayFormat TypeFormat =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public EquatableArray<DeclaredMember> ReadAll(INamedTypeSymbol type) => [.. type.GetMembers().Select(Read).OfType<DeclaredMember>()];

    private static string Spell(SyntaxTokenList modifiers) => string.Concat(modifiers.Select(modifier => modifier.Text + " "));

    private static CarriedType? Carry(ITypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_String } => CarriedType.String,
        INamedTypeSymbol { Name: "Span" or "ReadOnlySpan", ContainingNamespace.Name: "System", TypeArguments: [var element] } =>
            Scalar(element) is { } scalar ? scalar with { PassedAs = type.Name == "Span" ? PassedAs.Span : PassedAs.ReadOnlySpan } : null,
        _ => Scalar(type),
    };

    private static CarriedType? Scalar(ITypeSymbol type) =>
        CarriedType.FindScalar($"{type.ContainingNamespace?.ToDisplayString()}.{type.MetadataName}") is { } scalar ? new CarriedType(scalar) : null;

    private DeclaredMember? Read(ISymbol member) => member switch
    {
        IMethodSymbol method when method.FindAttribute(KnownAttributes.Routine) is { } attribute => ReadRoutine(method, attribute),
        IPropertySymbol property when property.FindAttribute(KnownAttributes.Data) is { } attribute => ReadData(property, attribute),
        _ => null,
    };

    private DeclaredRoutine? ReadRoutine(IMethodSymbol method, AttributeData attribute)
    {
        var location = Finding.Detach(method.Locations[0]);
        if (!method.IsPartialDefinition || (!isGenerated && method.PartialImplementationPart is not null) || method.IsGenericMethod
            || method.DeclaringSyntaxReferences[0].GetSyntax(cancellation) is not MethodDeclarationSyntax syntax)
        {
            Report(location, $"'{method.Name}' is a [Routine], so it must be a partial method with no body and no type parameters");
            return null;
        }

        var parameters = method.Parameters.Select((parameter, i) =>
            $"{Spell(syntax.ParameterList.Parameters[i].Modifiers)}{parameter.Type.ToDisplayString(TypeFormat)} {CSharpNames.Escape(parameter.Name)}");
        var header = $"{Spell(syntax.Modifiers)}{RefOf(method.RefKind)}{method.ReturnType.ToDisplayString(TypeFormat)} "
            + $"{CSharpNames.Escape(method.Name)}({string.Join(", ", parameters)})";
        var unusable = new DeclaredRoutine(method.Name, header, attribute.FirstText(), location, null, null);
        if (method.IsStatic)
        {
            Report(location, $"'{method.Name}' runs on one instance's machine, so it cannot be static");
            return unusable;
        }

        var resultPlace = Finding.Detach(syntax.ReturnType.GetLocation());
        if (method.ReturnsVoid && KnownAttributes.Find(method.GetReturnTypeAttributes(), KnownAttributes.Register) is not null)
        {
            Report(resultPlace, "a void routine has no result to put in a register; give it a result type, or remove [return: InRegister]");
        }

        var result = method.ReturnsVoid ? null : ReadValue(method.ReturnType, method.RefKind, string.Empty, method.GetReturnTypeAttributes(), resultPlace);
        var values = method.Parameters
            .Select(parameter => ReadValue(parameter.Type, parameter.RefKind, parameter.Name, parameter.GetAttributes(), Finding.Detach(parameter.Locations[0])))
            .ToList();
        return values.Contains(null) || (result is null && !method.ReturnsVoid)
            ? unusable
            : unusable with { Parameters = [.. values.OfType<DeclaredValue>()], Result = result };
    }

    private DeclaredValue? ReadValue(ITypeSymbol type, RefKind passing, string name, IEnumerable<AttributeData> attributes, Location location)
    {
        if (passing != RefKind.None)
        {
            Report(location, "a routine takes and returns no ref, in or out values; pass a Span<T> of one element instead");
            return null;
        }

        if (Carry(type) is { } carried)
        {
            return new DeclaredValue(new SignatureValue(carried, name, KnownAttributes.Find(attributes, KnownAttributes.Register)?.FirstText()), location);
        }

        ReportType(type, location, type is IArrayTypeSymbol ? "an array is passed as Span<T> or ReadOnlySpan<T>" : $"the types are {CarriedType.Choices}");
        return null;
    }

    private DeclaredData? ReadData(IPropertySymbol property, AttributeData attribute)
    {
        var location = Finding.Detach(property.Locations[0]);
        if (!property.IsPartialDefinition || (!isGenerated && property.PartialImplementationPart is not null)
            || property.DeclaringSyntaxReferences[0].GetSyntax(cancellation) is not PropertyDeclarationSyntax { AccessorList.Accessors: var accessors } syntax)
        {
            Report(location, $"'{property.Name}' is [AsmData], so it must be a partial property with no body");
            return null;
        }

        var element = property.Type is INamedTypeSymbol { Name: "DataView", TypeArguments: [var argument] } ? argument : null;
        var type = element is null ? Carry(property.Type) : Scalar(element);
        var length = attribute.Named("Length") as int?;
        var (getter, setter) = (Accessor(isGetter: true), Accessor(isGetter: false));
        var mistake = property.IsStatic || property.RefKind != RefKind.None ? $"'{property.Name}' is in one instance's memory, so it cannot be static or ref"
            : element is not null && length is not > 0 ? $"'{property.Name}' needs its number of elements, as in [AsmData(Length = 10)]"
            : element is null && length is not null ? $"'{property.Name}' has a Length, so its type must be DataView<T>"
            : setter is not null && (element is not null || type == CarriedType.String) ? $"'{property.Name}' cannot be replaced as a whole; remove its setter"
            : null;
        if (type is null or { IsSpan: true })
        {
            ReportType(property.Type, location, "data is a number, bool, char, string or DataView<T>");
            type = null;
        }
        else if (mistake is not null)
        {
            Report(location, mistake);
            type = null;
        }

        var header = $"{Spell(syntax.Modifiers)}{RefOf(property.RefKind)}{property.Type.ToDisplayString(TypeFormat)} {CSharpNames.Escape(property.Name)}";
        return new DeclaredData(property.Name, header, attribute.FirstText(), location, type, length, getter, setter);

        string? Accessor(bool isGetter) => accessors.FirstOrDefault(accessor => accessor.IsKind(SyntaxKind.GetAccessorDeclaration) == isGetter) is { } found
            ? Spell(found.Modifiers) + found.Keyword.Text
            : null;
    }

    private static string RefOf(RefKind kind) => kind == RefKind.None ? string.Empty : kind == RefKind.Ref ? "ref " : "ref readonly ";

    private void ReportType(ITypeSymbol type, Location location, string wayOut)
    {
        // The compiler has said what is wrong with a type that it does not know.
        if (type.TypeKind != TypeKind.Error)
        {
            findings.Add(new Finding(Rules.UnsupportedSignature, location, $"no machine can carry '{type.ToDisplayString()}'; {wayOut}"));
        }
    }

    private void Report(Location location, string message) => findings.Add(new Finding(Rules.BadDeclaration, location, message));
}

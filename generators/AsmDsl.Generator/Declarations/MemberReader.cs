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
/// <param name="cancellation">Stops the work early.</param>
internal sealed class MemberReader(List<Finding> findings, CancellationToken cancellation)
{
    private static readonly SymbolDisplayFormat TypeFormat =
        SymbolDisplayFormat.FullyQualifiedFormat
            .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>The mistake, if a member with one of these attributes is in a type that has no program.</summary>
    public static Finding? CheckOwner(ISymbol member)
    {
        if (member.ContainingType is not { } owner || owner.FindAttribute(KnownAttributes.Program) is not null)
        {
            return null;
        }

        var message = $"'{member.Name}' has no program; put [AsmProgram] on '{owner.Name}'";
        return new Finding(Rules.BadDeclaration, Finding.Detach(member.Locations[0]), message);
    }

    public EquatableArray<DeclaredMember> ReadAll(INamedTypeSymbol type) => [.. type.GetMembers().Select(Read).OfType<DeclaredMember>()];

    /// <summary>Whether the implementing part of a partial member is the generator's to write.</summary>
    private static bool IsLeftToGenerator(ISymbol? implementation) => implementation is null || GeneratedCode.Declares(implementation);

    private static string Spell(SyntaxTokenList modifiers) => string.Concat(modifiers.Select(modifier => modifier.Text + " "));

    private static string Spell(RefKind kind) => kind switch
    {
        RefKind.None => string.Empty,
        RefKind.Ref => "ref ",
        _ => "ref readonly ",
    };

    private static string SpellTypeAndName(ITypeSymbol type, ISymbol symbol) =>
        $"{type.ToDisplayString(TypeFormat)} {CSharpNames.Escape(symbol.Name)}";

    private static string HeaderOf(IMethodSymbol method, MethodDeclarationSyntax syntax)
    {
        var parameters = method.Parameters.Select((parameter, i) =>
            Spell(syntax.ParameterList.Parameters[i].Modifiers) + SpellTypeAndName(parameter.Type, parameter));
        var modifiers = Spell(syntax.Modifiers) + Spell(method.RefKind);
        return $"{modifiers}{SpellTypeAndName(method.ReturnType, method)}({string.Join(", ", parameters)})";
    }

    private static string? SpellAccessor(AccessorListSyntax list, bool isGetter)
    {
        var found = list.Accessors.FirstOrDefault(accessor => accessor.IsKind(SyntaxKind.GetAccessorDeclaration) == isGetter);
        return found is null ? null : Spell(found.Modifiers) + found.Keyword.Text;
    }

    private static CarriedType? Carry(ITypeSymbol type)
    {
        if (type is INamedTypeSymbol { Name: "Span" or "ReadOnlySpan", ContainingNamespace.Name: "System", TypeArguments: [var element] })
        {
            var passedAs = type.Name == "Span" ? PassedAs.Span : PassedAs.ReadOnlySpan;
            return Scalar(element) is { } scalar ? scalar with { PassedAs = passedAs } : null;
        }

        return type.SpecialType == SpecialType.System_String ? CarriedType.String : Scalar(type);
    }

    private static CarriedType? Scalar(ITypeSymbol type)
    {
        var fullName = $"{type.ContainingNamespace?.ToDisplayString()}.{type.MetadataName}";
        return CarriedType.FindScalar(fullName) is { } scalar ? new CarriedType(scalar) : null;
    }

    private static string? FindMistake(IPropertySymbol property, DeclaredData data, bool isView)
    {
        if (property.IsStatic || property.RefKind != RefKind.None)
        {
            return $"'{data.Name}' is in one instance's memory, so it cannot be static or ref";
        }

        if (isView && data.Length is not > 0)
        {
            return $"'{data.Name}' needs its number of elements, as in [AsmData(Length = 10)]";
        }

        if (!isView && data.Length is not null)
        {
            return $"'{data.Name}' has a Length, so its type must be DataView<T>";
        }

        var isReadOnly = isView || data.Type == CarriedType.String;
        return isReadOnly && data.Setter is not null ? $"'{data.Name}' cannot be replaced as a whole; remove its setter" : null;
    }

    private DeclaredMember? Read(ISymbol member) => member switch
    {
        IMethodSymbol method when method.FindAttribute(KnownAttributes.Routine) is { } attribute => ReadRoutine(method, attribute),
        IPropertySymbol property when property.FindAttribute(KnownAttributes.Data) is { } attribute => ReadData(property, attribute),
        _ => null,
    };

    private SyntaxNode SyntaxOf(ISymbol member) => member.DeclaringSyntaxReferences[0].GetSyntax(cancellation);

    private DeclaredRoutine? ReadRoutine(IMethodSymbol method, AttributeData attribute)
    {
        var location = Finding.Detach(method.Locations[0]);
        var hasNoBody = method.IsPartialDefinition && IsLeftToGenerator(method.PartialImplementationPart);
        if (!hasNoBody || method.IsGenericMethod || SyntaxOf(method) is not MethodDeclarationSyntax syntax)
        {
            Report(location, $"'{method.Name}' is a [Routine], so it must be a partial method with no body and no type parameters");
            return null;
        }

        var unusable = new DeclaredRoutine(method.Name, HeaderOf(method, syntax), attribute.FirstText(), location)
        {
            IsExcludedFromCoverage = method.GetAttributes().Any(other => other.AttributeClass?.Name == "ExcludeFromCodeCoverageAttribute"),
        };
        if (method.IsStatic)
        {
            Report(location, $"'{method.Name}' runs on one instance's machine, so it cannot be static");
            return unusable;
        }

        var result = ReadResult(method, Finding.Detach(syntax.ReturnType.GetLocation()));
        var parameters = method.Parameters.Select(ReadParameter).ToList();
        var isResultUsable = method.ReturnsVoid || result is not null;
        return isResultUsable && !parameters.Contains(null)
            ? unusable with { Parameters = [.. parameters.OfType<DeclaredValue>()], Result = result }
            : unusable;
    }

    private DeclaredValue? ReadResult(IMethodSymbol method, Location location)
    {
        var attributes = method.GetReturnTypeAttributes();
        if (!method.ReturnsVoid)
        {
            return ReadValue(method.ReturnType, method.RefKind, string.Empty, attributes, location);
        }

        if (KnownAttributes.Find(attributes, KnownAttributes.Register) is not null)
        {
            Report(location, "a void routine has no result to put in a register; give it a result type, or remove [return: InRegister]");
        }

        return null;
    }

    private DeclaredValue? ReadParameter(IParameterSymbol parameter) =>
        ReadValue(parameter.Type, parameter.RefKind, parameter.Name, parameter.GetAttributes(), Finding.Detach(parameter.Locations[0]));

    private DeclaredValue? ReadValue(
        ITypeSymbol type, RefKind passing, string name, IEnumerable<AttributeData> attributes, Location location)
    {
        if (passing != RefKind.None)
        {
            Report(location, "a routine takes and returns no ref, in or out values; pass a Span<T> of one element instead");
            return null;
        }

        if (Carry(type) is not { } carried)
        {
            var wayOut = type is IArrayTypeSymbol
                ? "an array is passed as Span<T> or ReadOnlySpan<T>"
                : $"the types are {CarriedType.Choices}";
            ReportType(type, location, wayOut);
            return null;
        }

        var register = KnownAttributes.Find(attributes, KnownAttributes.Register)?.FirstText();
        return new DeclaredValue(new SignatureValue(carried, name, register), location);
    }

    private DeclaredData? ReadData(IPropertySymbol property, AttributeData attribute)
    {
        var location = Finding.Detach(property.Locations[0]);
        var hasNoBody = property.IsPartialDefinition && IsLeftToGenerator(property.PartialImplementationPart);
        if (!hasNoBody || SyntaxOf(property) is not PropertyDeclarationSyntax { AccessorList: { } accessors } syntax)
        {
            Report(location, $"'{property.Name}' is [AsmData], so it must be a partial property with no body");
            return null;
        }

        var element = property.Type is INamedTypeSymbol { Name: "DataView", TypeArguments: [var argument] } ? argument : null;
        var header = Spell(syntax.Modifiers) + Spell(property.RefKind) + SpellTypeAndName(property.Type, property);
        var data = new DeclaredData(property.Name, header, attribute.FirstText(), location)
        {
            Type = element is null ? Carry(property.Type) : Scalar(element),
            Length = attribute.Named("Length") as int?,
            Getter = SpellAccessor(accessors, isGetter: true),
            Setter = SpellAccessor(accessors, isGetter: false),
        };
        if (data.Type is null or { IsSpan: true })
        {
            ReportType(property.Type, location, "data is a number, bool, char, string or DataView<T>");
            return data with { Type = null };
        }

        if (FindMistake(property, data, isView: element is not null) is { } mistake)
        {
            Report(location, mistake);
            return data with { Type = null };
        }

        return data;
    }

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

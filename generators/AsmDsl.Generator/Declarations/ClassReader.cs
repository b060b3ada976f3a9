using AsmDsl.Diagnostics;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.Generator.Declarations;

/// <summary>
/// Reads a class that has <c>[AsmProgram]</c>. The result is the same before and after the generator has added to the class.
/// </summary>
internal static class ClassReader
{
    public static AttributeData? FindProgramAttribute(INamedTypeSymbol type) =>
        type.TypeKind == TypeKind.Class ? type.FindAttribute(KnownAttributes.Program) : null;

    /// <summary>Null if the type is not a class with <c>[AsmProgram]</c>.</summary>
    public static ClassDeclaration? Read(INamedTypeSymbol type, CancellationToken cancellation) =>
        FindProgramAttribute(type) is { } attribute ? Read(type, attribute, cancellation) : null;

    public static ClassDeclaration Read(INamedTypeSymbol type, AttributeData attribute, CancellationToken cancellation)
    {
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax;
        var location = Finding.Detach(syntax?.FirstAncestorOrSelf<TypeDeclarationSyntax>()?.Identifier.GetLocation() ?? type.Locations[0]);
        var arguments = syntax?.ArgumentList?.Arguments.ToList() ?? [];
        var nest = NestOf(type);

        var findings = new List<Finding>();
        var obstacle = FindObstacle(type, nest, cancellation);
        if (obstacle is not null)
        {
            findings.Add(new Finding(Rules.BadDeclaration, location, obstacle));
        }

        var files = ReadFiles();
        var wantsFirstUse = attribute.Named(KnownAttributes.FirstUseOption) is true;
        if (wantsFirstUse && files.Count > 0)
        {
            const string Message =
                $"files are always assembled at build time; remove {KnownAttributes.FirstUseOption}, which is for Define";
            findings.Add(new Finding(Rules.BadDeclaration, PlaceOfNamed(KnownAttributes.FirstUseOption), Message));
        }

        var members = new MemberReader(findings, cancellation).ReadAll(type);
        var written = type.GetMembers().Where(member => !GeneratedCode.Declares(member)).ToList();
        var constructors = written.OfType<IMethodSymbol>().Where(IsExplicitConstructor).ToList();
        var space = type.ContainingNamespace.IsGlobalNamespace ? string.Empty : type.ContainingNamespace.ToDisplayString();
        var fullName = type.ToDisplayString().Replace("@", string.Empty);
        return new ClassDeclaration(space, type.Name, [.. nest.Select(HeaderOf)], fullName, location)
        {
            IsWritten = true,
            CanBeExtended = obstacle is null,
            IsAssembledOnFirstUse = wantsFirstUse && files.Count == 0,
            Machine = attribute.Named("Machine") is string id ? new Written(id, PlaceOfNamed("Machine")) : null,
            Files = files,
            Members = members,
            TakenNames = [.. written.Select(member => member.Name), .. type.TypeParameters.Select(parameter => parameter.Name)],
            HasPlainConstructor = constructors.Exists(constructor => constructor.Parameters.IsEmpty),
            HasOptionsConstructor = constructors.Exists(constructor => constructor.Parameters is [{ Type.Name: "RunOptions" }]),
            Findings = [.. findings],
        };

        EquatableArray<Written> ReadFiles()
        {
            var names = attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Array, IsNull: false } list] ? list.Values : [];
            var positional = arguments.FindAll(argument => argument.NameEquals is null);
            var hasArgumentEach = positional.Count == names.Length;
            var texts = names.Select(name => name.Value as string ?? string.Empty);
            return [.. texts.Select((text, i) => new Written(text, PlaceOf(hasArgumentEach ? positional[i] : null)))];
        }

        Location PlaceOfNamed(string name) => PlaceOf(arguments.Find(argument => argument.NameEquals?.Name.Identifier.ValueText == name));

        Location PlaceOf(AttributeArgumentSyntax? argument) =>
            argument is null ? location : Finding.Detach(argument.Expression.GetLocation());
    }

    /// <summary>Every class that has <c>[AsmProgram]</c>.</summary>
    public static IEnumerable<ClassDeclaration> ReadAll(Compilation compilation, CancellationToken cancellation)
    {
        var pending = new Stack<INamespaceOrTypeSymbol>([compilation.Assembly.GlobalNamespace]);
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = pending.Pop();
            foreach (var inner in next is INamespaceSymbol space ? space.GetMembers() : next.GetTypeMembers())
            {
                pending.Push(inner);
            }

            if (next is INamedTypeSymbol type && Read(type, cancellation) is { } declaration)
            {
                yield return declaration;
            }
        }
    }

    private static bool IsExplicitConstructor(IMethodSymbol method) =>
        method is { MethodKind: MethodKind.Constructor, IsImplicitlyDeclared: false };

    /// <summary>The types that contain a type, outermost first, and last the type itself.</summary>
    private static List<INamedTypeSymbol> NestOf(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? [.. NestOf(outer), type] : [type];

    /// <summary>Why the generator cannot add a part to a class, if it cannot.</summary>
    private static string? FindObstacle(INamedTypeSymbol type, List<INamedTypeSymbol> nest, CancellationToken cancellation)
    {
        if (nest.Find(level => !IsPartial(level, cancellation)) is { } closed)
        {
            return $"'{closed.Name}' must be partial, so that the generator can add to it";
        }

        if (nest[0].IsFileLocal)
        {
            return $"'{nest[0].Name}' is local to its file, so the generator cannot add to it; make it internal";
        }

        if (type.IsStatic || type.IsRecord)
        {
            var kind = type.IsStatic ? "static" : "a record";
            return $"'{type.Name}' becomes a simulator, so it cannot be {kind}; make it a plain partial class";
        }

        return type.BaseType is { } parent && !MayBeBase(parent)
            ? $"'{type.Name}' derives from its machine's simulator, so it cannot derive from '{parent.Name}'"
            : null;
    }

    private static bool IsPartial(INamedTypeSymbol type, CancellationToken cancellation) =>
        type.DeclaringSyntaxReferences[0].GetSyntax(cancellation) is not TypeDeclarationSyntax part
        || part.Modifiers.Any(SyntaxKind.PartialKeyword);

    // The compiler reports a base that it does not know, and one that differs from the generated part's.
    private static bool MayBeBase(INamedTypeSymbol type) =>
        type is { SpecialType: SpecialType.System_Object }
            or { TypeKind: TypeKind.Error }
            or { ContainingNamespace.ContainingNamespace.Name: KnownAttributes.Namespace }
            or { Name: "Simulator", ContainingNamespace.Name: KnownAttributes.Namespace };

    private static string HeaderOf(INamedTypeSymbol type)
    {
        var record = type.IsRecord ? "record " : string.Empty;
        var kind = type.TypeKind switch
        {
            TypeKind.Struct => "struct",
            TypeKind.Interface => "interface",
            _ => "class",
        };
        var parameterNames = type.TypeParameters.Select(parameter => CSharpNames.EscapeType(parameter.Name));
        var parameters = type.Arity == 0 ? string.Empty : $"<{string.Join(", ", parameterNames)}>";
        return $"partial {record}{kind} {CSharpNames.EscapeType(type.Name)}{parameters}";
    }
}

using AsmDsl.Diagnostics;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.Generator.Declarations;

/// <summary>Reads a class that has <c>[AsmProgram]</c>.</summary>
internal static class ClassReader
{
    public static ClassDeclaration Read(INamedTypeSymbol type, AttributeData attribute, bool isGenerated, CancellationToken cancellation)
    {
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax;
        var location = Finding.Detach(syntax?.FirstAncestorOrSelf<TypeDeclarationSyntax>()?.Identifier.GetLocation() ?? type.Locations[0]);
        var arguments = syntax?.ArgumentList?.Arguments.ToList() ?? [];
        var nest = new List<INamedTypeSymbol>();
        for (var level = type; level is not null; level = level.ContainingType)
        {
            nest.Insert(0, level);
        }

        var findings = new List<Finding>();
        var obstacle = FindObstacle(type, nest, cancellation);
        if (obstacle is not null)
        {
            findings.Add(new Finding(Rules.BadDeclaration, location, obstacle));
        }

        var names = attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Array, IsNull: false } files] ? files.Values : [];
        var positional = arguments.FindAll(argument => argument.NameEquals is null);
        var constructors = type.InstanceConstructors.Where(constructor => !constructor.IsImplicitlyDeclared).ToList();
        var space = type.ContainingNamespace.IsGlobalNamespace ? string.Empty : type.ContainingNamespace.ToDisplayString();
        var members = new MemberReader(findings, isGenerated, cancellation).ReadAll(type);
        return new ClassDeclaration(space, type.Name, [.. nest.Select(HeaderOf)], type.ToDisplayString().Replace("@", string.Empty), location)
        {
            IsWritten = true,
            CanBeExtended = obstacle is null,
            Machine = attribute.Named("Machine") is string id ? new Written(id, Place(arguments.Find(argument => argument.NameEquals is not null))) : null,
            Files = [.. names.Select((name, i) => new Written(name.Value as string ?? string.Empty, Place(positional.Count == names.Length ? positional[i] : null)))],
            Members = members,
            TakenNames = [.. type.GetMembers().Select(member => member.Name), .. type.TypeParameters.Select(parameter => parameter.Name)],
            HasPlainConstructor = constructors.Exists(constructor => constructor.Parameters.IsEmpty),
            HasOptionsConstructor = constructors.Exists(constructor => constructor.Parameters is [{ Type.Name: "RunOptions" }]),
            Findings = [.. findings],
        };

        Location Place(AttributeArgumentSyntax? argument) => argument is null ? location : Finding.Detach(argument.Expression.GetLocation());
    }

    /// <summary>Every class that has <c>[AsmProgram]</c>, in a compilation that the generator has added to.</summary>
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

            if (next is INamedTypeSymbol { TypeKind: TypeKind.Class } type && type.FindAttribute(KnownAttributes.Program) is { } attribute)
            {
                yield return Read(type, attribute, isGenerated: true, cancellation);
            }
        }
    }

    /// <summary>The methods that may define a class's program with a builder.</summary>
    public static IEnumerable<IMethodSymbol> FindDefines(INamedTypeSymbol type) => type.GetMembers("Define")
        .OfType<IMethodSymbol>()
        .Where(method => method.Parameters is [{ Type: var builder }] && builder.Name.EndsWith("Builder", StringComparison.Ordinal)
            && builder.ContainingNamespace?.ContainingNamespace?.Name == "AsmDsl");

    private static string? FindObstacle(INamedTypeSymbol type, List<INamedTypeSymbol> nest, CancellationToken cancellation)
    {
        var closed = nest.Find(level =>
            level.DeclaringSyntaxReferences[0].GetSyntax(cancellation) is TypeDeclarationSyntax part && !part.Modifiers.Any(SyntaxKind.PartialKeyword));
        var parent = type.BaseType is { SpecialType: not SpecialType.System_Object, TypeKind: not TypeKind.Error } named ? named : null;
        return closed is not null ? $"'{closed.Name}' must be partial, so that the generator can add to it"
            : nest[0].IsFileLocal ? $"'{nest[0].Name}' is local to its file, so the generator cannot add to it; make it internal"
            : type.IsStatic || type.IsRecord
                ? $"'{type.Name}' becomes a simulator, so it cannot be {(type.IsStatic ? "static" : "a record")}; make it a plain partial class"
            : parent is not null && parent.ContainingNamespace.ContainingNamespace?.Name != KnownAttributes.Namespace
                ? $"'{type.Name}' derives from its machine's simulator, so it cannot derive from '{parent.Name}'"
            : null;
    }

    private static string HeaderOf(INamedTypeSymbol type)
    {
        var kind = (type.IsRecord ? "record " : string.Empty) + type.TypeKind switch
        {
            TypeKind.Struct => "struct",
            TypeKind.Interface => "interface",
            _ => "class",
        };
        var parameters = type.Arity == 0 ? string.Empty : $"<{string.Join(", ", type.TypeParameters.Select(parameter => CSharpNames.EscapeType(parameter.Name)))}>";
        return $"partial {kind} {CSharpNames.EscapeType(type.Name)}{parameters}";
    }
}

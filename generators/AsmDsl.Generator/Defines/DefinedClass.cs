using AsmDsl.Diagnostics;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Describing;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using AsmDsl.MachineGenerator;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Defines;

/// <summary>A class whose program is, or ought to be, a <c>Define</c> method.</summary>
internal sealed class DefinedClass
{
    private const string Shape = "static void Define(SparcBuilder a)";

    private readonly List<Finding> mistakes = [];
    private readonly INamedTypeSymbol type;
    private readonly string? family;

    private DefinedClass(INamedTypeSymbol type, ClassDeclaration declaration, List<IMethodSymbol> candidates)
    {
        this.type = type;
        Declaration = declaration;
        family = candidates.FirstOrDefault()?.Parameters[0].Type.ContainingNamespace.Name;
        var method = Choose(candidates);
        if (method is not null && (declaration.Machine is null || IsOfFamily(declaration.Machine)))
        {
            Define = new DefineMethod(method, declaration.Machine?.Text);
        }
    }

    public ClassDeclaration Declaration { get; }

    /// <summary>Null after a mistake in the class's declaration.</summary>
    public DefineMethod? Define { get; }

    private bool HasFiles => Declaration.Files.Count > 0;

    private MachineScope Machines => MachineScope.Of(type.ContainingAssembly);

    /// <summary>Null if the class is made from files, and nothing else.</summary>
    public static DefinedClass? Of(INamedTypeSymbol type, ClassDeclaration declaration)
    {
        var candidates = type.GetMembers(DefineMethod.Name).OfType<IMethodSymbol>().Where(TakesBuilder).ToList();
        return declaration.Files.Count > 0 && candidates.Count == 0 ? null : new DefinedClass(type, declaration, candidates);
    }

    /// <summary>The errors in the class's declaration and members, without those in the program that <c>Define</c> builds.</summary>
    public IEnumerable<Finding> FindDeclarationErrors(Compilation compilation, CancellationToken cancellation) =>
        HasFiles ? mistakes : [.. Declaration.Findings, .. mistakes, .. Bind(Assemble(compilation, cancellation))?.Findings ?? []];

    public GeneratedClass Generate(Compilation compilation, CancellationToken cancellation)
    {
        // The files make the class.
        if (HasFiles)
        {
            return new GeneratedClass(null, [.. mistakes]);
        }

        var program = Assemble(compilation, cancellation);
        var model = Bind(program);
        EquatableArray<Finding> errors = [.. Declaration.Findings, .. mistakes, .. program?.Errors ?? [], .. model?.Findings ?? []];
        if (model is not null && Define is not null && errors.Count == 0)
        {
            model = Declaration.IsAssembledOnFirstUse
                ? model with { Builder = BuilderExpression() }
                : model with { Image = program!.Image };
        }

        return new GeneratedClass(model is null ? null : ClassWriter.Write(model), errors);
    }

    private static bool TakesBuilder(IMethodSymbol method) =>
        method.Parameters is [{ Type: { TypeKind: not TypeKind.Error } type }]
        && type.Name.EndsWith("Builder", StringComparison.Ordinal)
        && type.ContainingNamespace?.ContainingNamespace?.Name == KnownAttributes.Namespace;

    private static bool TakesMissingType(IMethodSymbol method) => method.Parameters is [{ Type.TypeKind: TypeKind.Error }];

    private DefinedProgram? Assemble(Compilation compilation, CancellationToken cancellation) =>
        Define is null || Declaration.IsAssembledOnFirstUse ? null : DefinedProgram.Of(Define, compilation, cancellation);

    private ClassModel? Bind(DefinedProgram? program)
    {
        // Signatures can be checked against the machine even when the program is not known yet.
        var machine = Declaration.IsAssembledOnFirstUse && Define?.MachineId is { } id
            ? Machines.Find(id)
            : program?.Labels?.Image.Machine;
        return new ClassBinder(Declaration, machine, program?.Labels).Bind(family);
    }

    private string BuilderExpression()
    {
        var builder = Define!.Symbol.Parameters[0].Type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        return $"new {builder}({CSharpNames.Quote(Define.MachineId ?? string.Empty)})";
    }

    private IMethodSymbol? Choose(List<IMethodSymbol> candidates)
    {
        var name = Declaration.Name;
        if (HasFiles)
        {
            Report(candidates[0].Locations[0], $"'{name}' has both files and a Define method; keep one of them");
            return null;
        }

        switch (candidates)
        {
            case [{ IsStatic: true, ReturnsVoid: true, IsGenericMethod: false } only]:
                return only;
            case [.., var last]:
                Report(last.Locations[0], $"'{name}' needs exactly one Define method, shaped like {Shape}");
                return null;
            case [] when type.GetMembers(DefineMethod.Name).OfType<IMethodSymbol>().Any(TakesMissingType):
                // The compiler reports the type. It may be the builder of a description that has errors.
                return null;
            default:
                Report(Declaration.Location, $"'{name}' has no program; name its files in [AsmProgram], or give it a method like {Shape}");
                return null;
        }
    }

    private bool IsOfFamily(Written id)
    {
        if (Machines.Find(id, mistakes) is not { } machine)
        {
            return false;
        }

        var needed = Family.NameOf(machine.Family);
        if (needed != family)
        {
            var message = $"{machine.Id} is programmed with {needed}Builder, but Define takes a {family}Builder";
            mistakes.Add(new Finding(Rules.UnknownMachine, id.Location, message));
        }

        return needed == family;
    }

    private void Report(Location location, string message) =>
        mistakes.Add(new Finding(Rules.BadDeclaration, Finding.Detach(location), message));
}

using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Generator.Emitting;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Declarations;

/// <summary>Generates the classes whose program is a <c>Define</c> method.</summary>
internal static class DefinedPrograms
{
    private const string Shape = "static void Define(SparcBuilder a)";

    /// <summary>The class, or null if it is to be made from files.</summary>
    public static GeneratedClass? Generate(INamedTypeSymbol type, ClassDeclaration declaration, Compilation compilation, CancellationToken cancellation)
    {
        var defines = ClassReader.FindDefines(type).ToList();
        if (declaration.Files.Count > 0)
        {
            return defines.Count == 0 ? null : new GeneratedClass(null, [Mistake(defines[0], $"'{type.Name}' has both files and a Define method; keep one of them")]);
        }

        var findings = new List<Finding>();
        var family = defines.Count > 0 ? defines[0].Parameters[0].Type.ContainingNamespace.Name : null;
        if (defines is not [{ IsStatic: true, ReturnsVoid: true, IsGenericMethod: false } define])
        {
            findings.Add(defines.Count == 0
                ? new Finding(
                    Rules.BadDeclaration, declaration.Location, $"'{type.Name}' has no program; name its files in [AsmProgram], or give it a method like {Shape}")
                : Mistake(defines[defines.Count - 1], $"'{type.Name}' needs exactly one Define method, shaped like {Shape}"));
        }
        else if (declaration.Machine is null || IsOfFamily(declaration.Machine, family!, findings))
        {
            var diagnostics = new DiagnosticBag();
            var program = DefineEvaluator.Evaluate(define, compilation, declaration.Machine?.Text, diagnostics, cancellation);
            findings.AddRange(diagnostics.Sorted()
                .Where(diagnostic => diagnostic.Severity == AssemblySeverity.Error)
                .Select(diagnostic => new Finding(diagnostic.Rule, Finding.Detach(CSharpSite.LocationOf(diagnostic.Span) ?? define.Locations[0]), diagnostic.Message)));
            return new ClassBinder(declaration, program, findings).Generate(family, compilation.Options.SourceReferenceResolver);
        }

        return new ClassBinder(declaration, null, findings).Generate(family, null);
    }

    private static Finding Mistake(IMethodSymbol define, string message) => new(Rules.BadDeclaration, Finding.Detach(define.Locations[0]), message);

    private static bool IsOfFamily(Written id, string family, List<Finding> findings)
    {
        var machine = Planner.FindMachine(id, findings);
        if (machine is not null && machine.Family != family)
        {
            findings.Add(new Finding(Rules.UnknownMachine, id.Location, $"{machine.Id} is programmed with {machine.Family}Builder, but Define takes a {family}Builder"));
        }

        return machine?.Family == family;
    }
}

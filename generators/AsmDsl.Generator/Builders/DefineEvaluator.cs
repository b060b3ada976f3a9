using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.Generator.Builders;

/// <summary>Assembles the program that a <c>Define</c> method describes, without running the method.</summary>
internal static class DefineEvaluator
{
    /// <summary>
    /// Returns null, with an error, if the method cannot be followed. <see cref="CSharpSite.LocationOf"/> places the diagnostics.
    /// </summary>
    internal static LinkedProgram? Evaluate(
        IMethodSymbol define, Compilation compilation, string? machineId, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        var bodies = new Bodies(compilation, cancellation);
        var declaration = define.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
        var parameters = (declaration as MethodDeclarationSyntax)?.ParameterList ?? declaration;
        try
        {
            var builderType = define.Parameters is [var only] && Library.IsBuilder(only.Type) ? only.Type : null;
            var builder = builderType is null ? null : Library.CreateBuilder(builderType, null);
            if (builder is null || bodies.Of(define) is not { } body)
            {
                throw new EvaluationException(Rules.NotEvaluable, parameters,
                    "Define must take one machine's builder, such as a SparcBuilder, have a body, and not be async");
            }

            if (machineId is not null && !builder.Ids.Contains(machineId, StringComparer.OrdinalIgnoreCase))
            {
                throw new EvaluationException(Rules.DefineFails, parameters,
                    $"{builderType!.Name} builds for {string.Join(", ", builder.Ids)}, and not for '{machineId}'");
            }

            builder = Library.CreateBuilder(builderType!, machineId)!;
            new Interpreter(bodies, isStrict: true, cancellation).Follow(body, Bodies.Definition(define).Parameters, builder);

            // A call in a loop or a helper makes its mistake many times.
            var found = new DiagnosticBag();
            var program = builder.Recording.Assemble(builder.TargetMachine, found, cancellation);
            foreach (var same in found.Sorted().GroupBy(diagnostic => (diagnostic.Id, diagnostic.Location)))
            {
                diagnostics.Add(same.First());
            }

            return program;
        }
        catch (EvaluationException failure)
        {
            diagnostics.Report(failure.Rule, new CSharpSite(failure.Syntax).Method, failure.Message);
        }
        catch (InsufficientExecutionStackException)
        {
            diagnostics.Report(Rules.DefineFails, new CSharpSite(parameters).Method,
                $"Define nests too deeply to be evaluated; simplify it, or {Interpreter.WayOut}");
        }

        return null;
    }
}

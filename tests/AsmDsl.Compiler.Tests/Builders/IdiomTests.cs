using System.Reflection;
using System.Runtime.Loader;
using AsmDsl.Analyzers.Builders;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Sparc;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Compiler.Tests.Builders;

/// <summary>Sets the interpreter beside .NET: all the idioms are compiled once, and each is both evaluated and really run.</summary>
public class IdiomTests
{
    private static readonly string[] Bodies = [.. Lines(Idioms.Followed), .. Lines(Idioms.Refused), .. Lines(Idioms.Failing)];
    private static readonly CSharpCompilation Project = Compile();
    private static readonly Lazy<Type> Compiled = new(Load);

    public static TheoryData<string> Followed => [.. Lines(Idioms.Followed)];

    public static TheoryData<string> Refused => [.. Lines(Idioms.Refused)];

    public static TheoryData<string> Failing => [.. Lines(Idioms.Failing)];

    [Theory]
    [MemberData(nameof(Followed))]
    public void BuildTimeGivesWhatRunningGives(string body)
    {
        var builder = new SparcBuilder();
        Compiled.Value.GetMethod(NameOf(body))!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [builder], null);
        var expected = builder.Build();
        var diagnostics = new DiagnosticBag();

        var program = Evaluate(body, diagnostics);

        Assert.True(diagnostics.Sorted().Count == 0, string.Join('\n', diagnostics.Sorted()));
        var actual = new ProgramImage(program!.Image);
        Assert.NotEmpty(expected.Segments);
        Assert.Equal(expected.Segments.SelectMany(segment => segment.GetUnits()), actual.Segments.SelectMany(segment => segment.GetUnits()));
        Assert.Equal(expected.Symbols, actual.Symbols);
    }

    [Theory]
    [MemberData(nameof(Refused))]
    public void WhatIsNotModelledIsRefused(string body) => AssertStops(body, "ASM4101");

    [Theory]
    [MemberData(nameof(Failing))]
    public void WhatThrowsOrGoesOnIsReported(string body) => AssertStops(body, "ASM4102");

    [Fact]
    public async Task TheAnalyzerFindsNoErrorInAnyOfThem()
    {
        var found = await Project.WithAnalyzers([new BuilderAnalyzer()]).GetAnalyzerDiagnosticsAsync();

        Assert.DoesNotContain(found, each => each.Id == "AD0001" || each.Severity == DiagnosticSeverity.Error);
    }

    private static string[] Lines(string text) => text.ReplaceLineEndings("\n").Split('\n');

    private static string NameOf(string body) => FormattableString.Invariant($"Define{Array.IndexOf(Bodies, body)}");

    private static CSharpCompilation Compile()
    {
        var methods = Bodies.Select(body => $"public static void {NameOf(body)}(SparcBuilder a) {{ {body} }}\n");
        return BuilderProject.Compile($"public static class Program {{ {string.Concat(methods)} }}\n{Idioms.Declarations}");
    }

    private static Type Load()
    {
        using var stream = new MemoryStream();
        var errors = Project.Emit(stream).Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error).ToList();
        Assert.True(errors.Count == 0, string.Join('\n', errors));
        stream.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(stream).GetType("Program")!;
    }

    private static Linking.LinkedProgram? Evaluate(string body, DiagnosticBag diagnostics)
    {
        var define = (IMethodSymbol)Project.GetSymbolsWithName(NameOf(body)).Single();
        return DefineEvaluator.Evaluate(define, Project, null, diagnostics, CancellationToken.None);
    }

    private static void AssertStops(string body, string id)
    {
        var diagnostics = new DiagnosticBag();

        Assert.Null(Evaluate(body, diagnostics));
        Assert.StartsWith(id, $"{Assert.Single(diagnostics.Sorted()).Id}: {diagnostics.Sorted()[0].Message}");
    }
}

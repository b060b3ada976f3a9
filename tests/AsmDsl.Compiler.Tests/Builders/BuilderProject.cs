using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Testing;

namespace AsmDsl.Compiler.Tests.Builders;

/// <summary>A user's project that writes programs with builders.</summary>
internal static class BuilderProject
{
    public const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Numerics;
        global using AsmDsl;
        global using AsmDsl.Sparc;
        global using AsmDsl.Wi11;
        global using static AsmDsl.Sparc.SparcFunctions;
        global using static AsmDsl.Sparc.SparcRegister;
        """;

    private static readonly MetadataReference[] References =
    [
        .. Basic.Reference.Assemblies.Net100.References.All,
        .. new[] { typeof(Simulator), typeof(ProgramBuilder), typeof(ProgramImage) }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
    ];

    public static CSharpCompilation Compile(string source) => CSharpCompilation.Create(
        "User",
        [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(source, path: "User.cs")],
        References,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));

    /// <summary>Sets a test up. Hints and the rules about flow are left out, unless the source expects them.</summary>
    public static T With<T>(this T test, string source)
        where T : AnalyzerTest<DefaultVerifier>
    {
        test.ReferenceAssemblies = new ReferenceAssemblies("net10.0");
        test.TestState.Sources.Add(source);
        test.TestState.Sources.Add(("Usings.cs", Usings));
        test.TestState.AdditionalReferences.AddRange(References);
        test.TestBehaviors = TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck;
        test.DisabledDiagnostics.AddRange(RuleDescriptors.All.Select(rule => rule.Id)
            .Where(id => (id is "ASM2002" || id.StartsWith("ASM3", StringComparison.Ordinal)) && !source.Contains(id, StringComparison.Ordinal)));
        return test;
    }
}

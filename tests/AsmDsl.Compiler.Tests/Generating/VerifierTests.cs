using System.Text.RegularExpressions;
using AsmDsl.Analyzers;
using AsmDsl.Compiler.Tests.Support;
using AsmDsl.Generator;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace AsmDsl.Compiler.Tests.Generating;

/// <summary>Roslyn's own verifiers, which also check each diagnostic's exact span.</summary>
public class VerifierTests
{
    [Theory]
    [InlineData("sparc", "f: add %o0, {|ASM0001:,|} %o0")]
    [InlineData("sparc", "f: {|ASM0002:ad|} %o0, 1, %o0")]
    [InlineData("sparc", "f: call {|ASM0003:nowhere|}\n nop")]
    [InlineData("sparc", "f: nop\n{|ASM0004:f|}: nop")]
    [InlineData("sparc", "f: add %o0, {|ASM1001:4096|}, %o0\n retl\n nop")]
    [InlineData("wi11", "P .ORIG x3000\n LD R0,{|ASM1002:Far|}\n .BLKW #511\nFar .FILL #1\n .END")]
    [InlineData("sparc", "f: ba {|ASM1003:far|}\n nop\n.skip 0x800000\nfar: nop")]
    [InlineData("sparc", "{|ASM1001:BIG|} = 4096\nf: inc BIG, %o0\n inc BIG, %o1\n inc BIG, %o2\n retl\n nop")]
    [InlineData("sparc", ".macro m\n{|ASM0002:ad|} %o0, 1, %o0\n.endm\nf: m\n m\n retl\n nop")]
    public async Task InAnEditorOnlyTheAnalyzerReportsErrors(string machine, string markup)
    {
        await Verify(new CSharpAnalyzerTest<AssemblyFileAnalyzer, DefaultVerifier>(), machine, markup);

        // This verifier runs the generator on a workspace's project, as editors do.
        var generatorTest = new CSharpSourceGeneratorTest<ProgramGenerator, DefaultVerifier> { TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck };
        await Verify(generatorTest, machine, Regex.Replace(markup, @"\{\|\w+:|\|\}", string.Empty));
    }

    [Theory]
    [InlineData("f: add %o0, {|ASM1001:4096|}, %o0\n {|ASM2001:retl|}")]
    [InlineData("f: add %o0, 1, %o0\n {|ASM2002:retl|}\n nop")]
    [InlineData("f: retl\n {|ASM2003:set|} 0x12345678, %o0")]
    [InlineData("f: be f\n {|ASM2004:retl|}\n nop")]
    public Task TheAnalyzerReportsWarningsAndHints(string markup) => Verify(new CSharpAnalyzerTest<AssemblyFileAnalyzer, DefaultVerifier>(), "sparc", markup);

    private static Task Verify(AnalyzerTest<DefaultVerifier> test, string machine, string markup)
    {
        test.ReferenceAssemblies = new ReferenceAssemblies("net10.0");
        test.TestBehaviors |= TestBehaviors.SkipSuppressionCheck;
        test.TestState.AdditionalReferences.AddRange(TestProject.References);
        test.TestState.Sources.Add(string.Empty);
        test.TestState.AdditionalFiles.Add(("/app/a.asm", $"{(machine == "sparc" ? '!' : ';')} @machine {machine}\n{markup}\n"));
        return test.RunAsync();
    }
}

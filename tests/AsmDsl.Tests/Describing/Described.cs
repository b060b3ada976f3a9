using AsmDsl.Analysis;
using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Machines;
using AsmDsl.Tests.AllMachines;
using AsmDsl.Tests.Support;
using AsmDsl.Text;

namespace AsmDsl.Tests.Describing;

/// <summary>Reads descriptions for tests, and assembles programs for them.</summary>
internal static class Described
{
    public static string Folder => SamplePrograms.PathOf("tests/AsmDsl.Tests/Describing/Machines");

    public static string TextOf(string name) => File.ReadAllText(Path.Combine(Folder, name + ".machine")).ReplaceLineEndings("\n");

    /// <summary>One of the descriptions in <see cref="Folder"/>.</summary>
    public static DescribedMachine Example(string name) => From(TextOf(name));

    /// <summary>A description that must have no mistakes.</summary>
    public static DescribedMachine From(string text)
    {
        var (machine, mistakes) = Read(text);
        Assert.True(mistakes.Count == 0, string.Join('\n', mistakes));
        return machine!;
    }

    public static (DescribedMachine? Machine, IReadOnlyList<AssemblyDiagnostic> Mistakes) Read(string text)
    {
        var diagnostics = new DiagnosticBag();
        return (MachineCatalogue.Describe(new SourceText("test.machine", text), diagnostics), diagnostics.Sorted());
    }

    public static Assembled Assemble(this DescribedMachine machine, string source)
    {
        var diagnostics = new DiagnosticBag();
        var program = Toolchain.Build(machine, [SourceDecoder.FromText("1.asm", source)], diagnostics);
        ProgramAnalyzer.Analyze(program, diagnostics);
        return new Assembled(program, diagnostics.Sorted());
    }
}

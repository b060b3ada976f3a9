using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Tests.Support;

/// <summary>Some sources, assembled, linked and analysed. The files are called 1.asm, 2.asm and so on.</summary>
internal sealed record Assembled(LinkedProgram Program, IReadOnlyList<AssemblyDiagnostic> Diagnostics)
{
    /// <summary>The image of a program that must have no errors.</summary>
    public Image Image
    {
        get
        {
            Assert.Empty(Diagnostics.Where(diagnostic => diagnostic.Severity == AssemblySeverity.Error).Select(diagnostic => diagnostic.ToString()));
            return Program.Image;
        }
    }

    /// <summary>The errors and warnings, each as <c>ASM1001 line:column</c>.</summary>
    public string[] Findings =>
        [.. Diagnostics.Where(found => found.Severity != AssemblySeverity.Info).Select(found => $"{found.Id} {found.Location.Line}:{found.Location.Column}")];

    public static Assembled From(string machine, params string[] sources)
    {
        var diagnostics = new DiagnosticBag();
        var program = Toolchain.Build(MachineCatalogue.Find(machine)!, sources.Select((text, i) => SourceDecoder.FromText($"{i + 1}.asm", text)), diagnostics);
        ProgramAnalyzer.Analyze(program, diagnostics);
        return new Assembled(program, diagnostics.Sorted());
    }

    /// <summary>A segment, by default the first, in hex, with a blank after each instruction unit.</summary>
    public string Hex(string? segment = null)
    {
        var found = Image.Segments.First(candidate => segment is null || candidate.Name == segment);
        var cells = Enumerable.Range(0, (int)found.Length).Select(i => Numerals.Hex(found.Cells[i], found.Space.CellBytes * 2));
        return string.Join(' ', cells.Chunk(Image.Machine.Instructions.UnitCells).Select(unit => string.Concat(unit)));
    }
}

using System.Text;
using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Tests.Support;

/// <summary>Loads and writes named files without the file system.</summary>
internal static class InMemory
{
    /// <summary>Loads a source or object file, which may include the others.</summary>
    public static Assembled Load(string machine, string path, string text, params (string Path, string Text)[] includes) =>
        Load(machine, path, Encoding.UTF8.GetBytes(text), includes);

    public static Assembled Load(string machine, string path, byte[] content, params (string Path, string Text)[] includes)
    {
        var (found, diagnostics) = (MachineCatalogue.Find(machine)!, new DiagnosticBag());
        var program = Linker.Link(found, Toolchain.Load(found, path, content, diagnostics, new Includes(includes)), diagnostics);
        ProgramAnalyzer.Analyze(program, diagnostics);
        return new Assembled(program, diagnostics.Sorted());
    }

    /// <summary>The program in its machine's first object format.</summary>
    public static string ObjectText(this Assembled program) =>
        Encoding.UTF8.GetString(program.Image.Machine.ObjectFormats[0].Write(program.Program, new DiagnosticBag()));

    private sealed class Includes((string Path, string Text)[] files) : IIncludeResolver
    {
        public SourceText? Resolve(string name, string includingPath) => files
            .Where(file => file.Path == includingPath[..(includingPath.LastIndexOf('/') + 1)] + name)
            .Select(file => new SourceText(file.Path, file.Text))
            .FirstOrDefault();
    }
}

using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl;

/// <summary>The way from files to a linked program, which the library, the command line and the compiler all take.</summary>
internal static class Toolchain
{
    /// <summary>Reads a file as one of the machine's object formats if it is one, and otherwise assembles it.</summary>
    public static IReadOnlyList<ObjectModule> Load(
        Machine machine,
        string path,
        byte[] content,
        DiagnosticBag diagnostics,
        IIncludeResolver? includes = null,
        CancellationToken cancellation = default)
    {
        foreach (var format in machine.ObjectFormats)
        {
            if (format.Recognizes(path, content))
            {
                return format.Read(machine, path, content, diagnostics);
            }
        }

        return SourceParser.Assemble(machine, SourceDecoder.Decode(path, content), diagnostics, includes, cancellation);
    }

    /// <summary>Assembles sources apart and links them.</summary>
    public static LinkedProgram Build(
        Machine machine,
        IEnumerable<SourceText> sources,
        DiagnosticBag diagnostics,
        IIncludeResolver? includes = null,
        LinkOptions? options = null,
        CancellationToken cancellation = default)
    {
        var modules = sources.SelectMany(source => SourceParser.Assemble(machine, source, diagnostics, includes, cancellation));
        return Linker.Link(machine, modules, diagnostics, options, cancellation);
    }
}

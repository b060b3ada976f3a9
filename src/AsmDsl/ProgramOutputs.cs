using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl;

/// <summary>Gives the source text, the listing and the object file of a program, however it was written.</summary>
public static class ProgramOutputs
{
    /// <summary>Disassembles the program into source in its machine's dialect, with its labels.</summary>
    public static string GetSource(this ProgramImage image) => Disassemble(image).Text;

    /// <summary>Each line of <see cref="GetSource(ProgramImage)"/> beside its address and contents, and then the symbols.</summary>
    /// <exception cref="NotSupportedException">The machine's dialect cannot put every cell at its address.</exception>
    public static string GetListing(this ProgramImage image) => Reassemble(image).GetListing();

    /// <summary>The program as a file that the machine's own tools load, at the addresses that it has now.</summary>
    /// <exception cref="AssemblyException">The format cannot hold the program.</exception>
    /// <exception cref="NotSupportedException">The machine has no such files, or its dialect cannot put every cell at its
    /// address.</exception>
    public static byte[] GetLoadModule(this ProgramImage image) => Reassemble(image).GetLoadModule();

    /// <summary>The statements so far as the machine's object file. External names may wait for a later link.</summary>
    /// <exception cref="AssemblyException">The program has errors, or the format cannot hold it.</exception>
    /// <exception cref="NotSupportedException">The machine has no object files.</exception>
    public static byte[] GetObjectFile(this ProgramBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var formats = Elf.ElfFormat.WithOwn(builder.TargetMachine);
        var program = builder.Link(new LinkOptions(IsRelocatable: formats is [{ IsRelocatable: true }, ..]));
        return new AssemblyResult(program, new DiagnosticBag()).Write(formats);
    }

    private static Disassembly Disassemble(ProgramImage image)
    {
        ArgumentNullException.ThrowIfNull(image);

        // An image has no modules. One that came from source makes the disassembler trust the image's record of what is code.
        var empty = Toolchain.Build(image.Image.Machine, [new SourceText(string.Empty, string.Empty)], new DiagnosticBag());
        return Disassembly.Of(empty with { Image = image.Image });
    }

    private static AssemblyResult Reassemble(ProgramImage image)
    {
        var disassembly = Disassemble(image);
        return disassembly.IsExact
            ? Assembler.Assemble(new MachineDescription(image.Image.Machine), disassembly.Text)
            : throw new NotSupportedException($"This program cannot be written as {image.Machine} source that gives the same addresses.");
    }
}

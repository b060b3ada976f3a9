using System.Diagnostics.CodeAnalysis;
using AsmDsl.Diagnostics;
using AsmDsl.Elf;
using AsmDsl.Linking;

namespace AsmDsl;

/// <summary>What <see cref="Assembler"/> made of a program.</summary>
public sealed class AssemblyResult
{
    private readonly LinkedProgram program;

    internal AssemblyResult(LinkedProgram program, DiagnosticBag diagnostics)
    {
        this.program = program;
        Image = diagnostics.HasErrors ? null : new ProgramImage(program.Image);
        Diagnostics = diagnostics.Sorted();
    }

    /// <summary>The program, or null if it has errors.</summary>
    public ProgramImage? Image { get; }

    /// <summary>Every error, warning and hint, by file and position.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Diagnostics { get; }

    /// <summary>Whether the program has no errors.</summary>
    [MemberNotNullWhen(true, nameof(Image))]
    public bool Succeeded => Image is not null;

    private LinkedProgram Program => Succeeded ? program : throw new AssemblyException(Diagnostics);

    /// <summary>The program, for callers that expect it to be right.</summary>
    /// <exception cref="AssemblyException">The program has errors.</exception>
    public ProgramImage GetImageOrThrow() => Image ?? throw new AssemblyException(Diagnostics);

    /// <summary>Each source line beside its address and contents, and then the symbols.</summary>
    /// <exception cref="AssemblyException">The program has errors.</exception>
    public string GetListing() => program.Machine.Listing.Write(Program);

    /// <summary>The listing with each diagnostic under its line. A program that has errors has one too.</summary>
    public string GetListingWithDiagnostics() => program.Machine.Listing.Write(program with { Diagnostics = Diagnostics });

    /// <summary>Where the linker put each section and symbol.</summary>
    /// <exception cref="AssemblyException">The program has errors.</exception>
    public string GetLoadMap() => program.Machine.Listing.WriteMap(Program);

    /// <summary>The linked program as a file that the machine's own tools load, as <c>asmdsl link</c> writes it.</summary>
    /// <exception cref="AssemblyException">The program has errors, or the format cannot hold it.</exception>
    /// <exception cref="NotSupportedException">The machine has no such files.</exception>
    public byte[] GetLoadModule() => Write(ElfFormat.WithOwn(program.Machine).OrderBy(format => format.IsRelocatable));

    /// <summary>Writes the program in the first of some formats.</summary>
    internal byte[] Write(IEnumerable<ObjectFormat> formats)
    {
        var format = formats.FirstOrDefault() ?? throw new NotSupportedException($"{program.Machine.Id} has no object format.");
        var problems = new DiagnosticBag();
        var content = format.Write(Program, problems);
        return problems.HasErrors ? throw new AssemblyException(problems.Sorted()) : content;
    }
}
